format: 1
program: lighttpd
package: lighttpd-mod-openssl
override: LIGHTTPD
version: (?<=lighttpd/)[\d.]+ %PROGRAM -v
mode: reverse
# Its shortest time-out takes two to three seconds, so it cannot be impatient.
can: balancing upgrade tls http2 http2-tls
together: tls http2
ports: TARGETPORT
ready: log server started
reload: signal USR1
reloaded: server started
drain: signal INT

<command>
%PROGRAM -D -f %DIR/lighttpd.conf
</command>

<file name="lighttpd.conf">
server.modules = ("mod_setenv", "mod_rewrite", "mod_proxy", "mod_openssl")
server.document-root = "%DIR"
server.upload-dirs = ("%DIR")
server.bind = "127.0.0.1"
server.port = %TARGETPORT
# A reload does not wait for the requests under way.
server.feature-flags = ("server.graceful-restart-bg" => "enable")
proxy.balance = "round-robin"
proxy.header = ("upgrade" => "enable")
%place global
%for SETUP in SETUPS
$SERVER["socket"] == "127.0.0.1:%TARGETPORT" {
    %if TLS
    ssl.engine = "enable"
    ssl.pemfile = "%PEMFILE"
    %endif
    %place server
    proxy.server = ("" => (
    %for BACKEND in BACKENDS
        ("host" => "%BACKEND_HOST", "port" => %BACKEND_PORT, "disable-time" => 0),
    %endfor
    ))
}
%endfor
</file>
