format: 1
program: h2o
package: h2o
override: H2O
version: (?<=version\s)[\d.]+ %PROGRAM --version
mode: reverse
# Release 2.2 forwards to one backend, and only in HTTP/1.1.
can: upgrade tls impatient http2 http2-tls
together: tls impatient http2
ports: TARGETPORT
ready: log is ready to serve requests
drain: signal TERM

<command>
%PROGRAM -c %DIR/h2o.conf
</command>

<file name="h2o.conf">
num-threads: 1
%if ROOT
user: %NOBODY
%endif
proxy.preserve-host: ON
proxy.websocket: ON
%place global
hosts:
%for SETUP in SETUPS
  "127.0.0.1:%TARGETPORT":
    listen:
      host: 127.0.0.1
      port: %TARGETPORT
    %if TLS
      ssl:
        certificate-file: "%PEMFILE"
        key-file: "%PEMFILE"
        ocsp-update-interval: 0
    %endif
    %if IMPATIENT
    proxy.timeout.io: 300
    %endif
    %place server
    paths:
      /:
    %place route
    %for BACKEND in BACKENDS
        %if INDEX = 1
        proxy.reverse.url: http://%BACKEND/
        %endif
    %endfor
%endfor
</file>
