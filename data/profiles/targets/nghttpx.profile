format: 1
program: nghttpx
package: nghttp2-proxy
override: NGHTTPX
version: (?<=nghttp2/)[\d.]+ %PROGRAM --version
mode: reverse
can: balancing upgrade grpc tls impatient h2c h2 http2 http2-tls
# All listeners of a process share its backends, so each setup is a process of its own.
ports: TARGETPORT
reload: signal HUP
reloaded: Graceful shutdown commencing
drain: signal QUIT

<command>
%PROGRAM --conf=%DIR/nghttpx.conf
</command>

<file name="nghttpx.conf">
workers=1
no-ocsp=yes
add-x-forwarded-for=yes
%if TLS
frontend=127.0.0.1,%TARGETPORT
private-key-file=%PEMFILE
certificate-file=%PEMFILE
%else
frontend=127.0.0.1,%TARGETPORT;no-tls
%endif
%for BACKEND in BACKENDS
    %if H2C
backend=%BACKEND_HOST,%BACKEND_PORT;;proto=h2
    %else
        %if H2TLS
backend=%BACKEND_HOST,%BACKEND_PORT;;proto=h2;tls;sni=localhost
cacert=%CAFILE
        %else
backend=%BACKEND_HOST,%BACKEND_PORT
        %endif
    %endif
%endfor
# A backend that refused a connection is tried again at once.
backend-max-backoff=1ms
%if IMPATIENT
backend-read-timeout=300ms
%endif
%place global
</file>
