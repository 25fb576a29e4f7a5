format: 1
program: squid
package: squid
override: SQUID
version: (?<=Version\s)[\d.]+ %PROGRAM -v
mode: forward
can: connect impatient caching
ports: TARGETPORT
reload: signal HUP
reloaded: Accepting HTTP Socket connections
drain: signal TERM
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
# A graceful stop always takes this long, and the default is 30 seconds.
shutdown_lifetime 3 seconds
# It would otherwise open its resolver's socket on every address.
udp_incoming_address 127.0.0.1
dns_nameservers 127.0.0.1
%if ROOT
cache_effective_user %NOBODY
%endif
%if CACHING
cache_mem 64 MB
maximum_object_size_in_memory 4 MB
%else
cache deny all
cache_mem 0
%endif
# With the usual buffer it drops an upload that comes faster than the backend reads.
client_request_buffer_max_size 32 MB
%place global
http_access allow to_localhost
http_access deny all
%if IMPATIENT
read_timeout 1 second
%endif
</file>

<deviation>
reason: it passes on a 407 without its challenge
1202 response header Proxy-Authenticate is absent
</deviation>

<deviation>
reason: it forwards bytes that follow the end of a response
1217 the connection is carrying stray bytes
</deviation>

<deviation>
reason: it keeps the connection of an HTTP/1.0 client alive
1358 the connection is open
</deviation>

<deviation>
reason: it sends interim responses to an HTTP/1.0 client
1360 the interim responses are 100
</deviation>

<deviation>
reason: it does not treat Transfer-Encoding in HTTP/1.0 as faulty framing
1363 the connection is open
1364 the backend's connection stays open
</deviation>

<deviation>
reason: it answers 411, not 400, to an invalid Content-Length
1420 the status is 411
1421 the status is 411
1422 the status is 411
1423 the status is 411
1424 the status is 411
1425 the status is 411
</deviation>

<deviation>
reason: it keeps the connection open after a request with both framing fields
1433 the connection is open
</deviation>

<deviation>
reason: it accepts a request whose transfer codings do not end in one chunked
1438 the backends got 1 request
1438 the connection is open
1438 the status is 200
</deviation>

<deviation>
reason: it completes a response that was cut short in its header section
1494 the response is a complete 200
</deviation>

<deviation>
reason: it opens a tunnel for a port with letters after its digits
1566 the status is 200
</deviation>

<deviation>
reason: it mishandles a target whose path is empty
1583 the target is "/"
</deviation>

<deviation>
reason: it reads an Expires that is in none of the three forms
4095 response 2 came from the cache
4096 response 2 came from the cache
4097 response 2 came from the cache
</deviation>

<deviation>
reason: it ignores an Age of 31 bits or more
4116 response 2 came from the cache
4117 response 2 came from the cache
4118 response 2 came from the cache
</deviation>

<deviation>
reason: it knows cache directives only in lower case
4158 response 2 came from the cache
4159 response 2 came from the cache
4160 response 2 came from the cache
4361 response 2 came from the cache
</deviation>

<deviation>
reason: it does not validate with a weak entity tag
4268 request header If-None-Match is absent
</deviation>

<deviation>
reason: it takes over the Content-Length of a 304, and still sends the stored content
4281 response 2 has other content than the backend sent
4281 the response is malformed: a line ends with a bare LF
</deviation>

<deviation>
reason: it goes on reusing a response after a 304 with no-store
4284 response 3 came from the cache
</deviation>

<deviation>
reason: it takes a 304 with another entity tag as a confirmation of what it stored
4285 response 3 came from the cache
</deviation>

<deviation>
reason: its own 304 lacks ETag and Vary
4301 response header ETag is absent
4301 response header Vary is absent
</deviation>

<deviation>
reason: when If-Range does not match, its 200 has the content from the range's start on
4317 the response body is "2345678989"
4318 the response body is "2345678989"
4319 the response body is "2345678989"
</deviation>

<deviation>
reason: an unsafe request invalidates only the variant that it matches
4335 response 6 came from the cache
</deviation>

<deviation>
reason: it sometimes refuses a client during a reload, since it closes its port meanwhile
1886 a request was lost: *
1905 a request was lost: *
</deviation>
