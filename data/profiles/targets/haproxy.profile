format: 1
program: haproxy
package: haproxy
override: HAPROXY
mode: reverse
can: balancing upgrade h2c h2 tls impatient
ports: TARGETPORT

<command>
%PROGRAM -db -f %DIR/haproxy.cfg
</command>

<file name="haproxy.cfg">
global
    nbthread 1
    maxconn 256
    # Without this, a second proxy could share the port.
    noreuseport
defaults
    mode http
    timeout connect 60s
    timeout client 120s
%if IMPATIENT
    timeout server 300ms
%else
    timeout server 120s
%endif
    option forwardfor
    option redispatch 1
    retries 3
frontend clients
%if TLS
    bind 127.0.0.1:%TARGETPORT ssl crt %PEMFILE
    http-request set-header X-Forwarded-Proto https
%else
    bind 127.0.0.1:%TARGETPORT
%endif
    default_backend backends
backend backends
    balance roundrobin
%if H2C
    default-server proto h2
%endif
%if H2TLS
    default-server ssl ca-file %CAFILE alpn h2
%endif
%for BACKEND in BACKENDS
    server backend%INDEX %BACKEND
%endfor
</file>
