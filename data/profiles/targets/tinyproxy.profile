format: 1
program: tinyproxy
package: tinyproxy-bin
override: TINYPROXY
mode: forward
can: connect
ports: TARGETPORT

<command>
%PROGRAM -d -c %DIR/tinyproxy.conf
</command>

<file name="tinyproxy.conf">
Listen 127.0.0.1
Port %TARGETPORT
Allow 127.0.0.1
Timeout 120
LogLevel Warning
</file>
