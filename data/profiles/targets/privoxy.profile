format: 1
program: privoxy
package: privoxy
override: PRIVOXY
mode: forward
can: connect impatient
ports: TARGETPORT
find: TEMPLATES /etc/privoxy/templates /usr/local/etc/privoxy/templates /opt/homebrew/etc/privoxy/templates

<command>
%PROGRAM --no-daemon %DIR/privoxy.conf
</command>

<file name="privoxy.conf">
listen-address 127.0.0.1:%TARGETPORT
confdir %DIR
%if TEMPLATES
templdir %TEMPLATES
%endif
# There are no action files, so nothing is filtered or blocked.
keep-alive-timeout 120
tolerate-pipelining 1
debug 8192
%if IMPATIENT
socket-timeout 1
%endif
</file>
