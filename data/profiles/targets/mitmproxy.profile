format: 1
program: mitmdump
package: mitmproxy
override: MITMDUMP
version: (?<=Mitmproxy:\s)[\d.]+ %PROGRAM --version
mode: forward
can: connect
ports: TARGETPORT

<command>
%PROGRAM --listen-host 127.0.0.1 --listen-port %TARGETPORT --set confdir=%DIR
    --set flow_detail=0 --set termlog_verbosity=warn
    # Tunnels are relayed, not intercepted.
    --ignore-hosts .
%place global
</command>
