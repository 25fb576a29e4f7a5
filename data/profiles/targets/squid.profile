format: 1
program: squid
package: squid
override: SQUID
mode: forward
can: connect impatient
ports: TARGETPORT
ready: log Accepting HTTP Socket connections
# An orderly shutdown takes seconds, and a kill would leave its shared memory behind.
unlink: /dev/shm/runtests%TARGETPORT-*

<command>
%PROGRAM -N -d1 -n runtests%TARGETPORT -f %DIR/squid.conf
</command>

<file name="squid.conf">
http_port 127.0.0.1:%TARGETPORT
visible_hostname localhost
pid_filename none
cache_log /dev/null
access_log none
netdb_filename none
pinger_enable off
max_filedescriptors 1024
# It would otherwise open its resolver's socket on every address.
udp_incoming_address 127.0.0.1
dns_nameservers 127.0.0.1
%if ROOT
cache_effective_user %NOBODY
%endif
# The suite is about forwarding, so nothing is cached.
cache deny all
cache_mem 0
http_access allow to_localhost
http_access deny all
%if IMPATIENT
read_timeout 1 second
%endif
</file>
