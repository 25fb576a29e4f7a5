format: 1
program: traefik
override: TRAEFIK
version: \d+\.\d+\.\d+ %PROGRAM version
mode: reverse
can: balancing upgrade grpc tls impatient h2c h2 http2 http2-tls checking
together: tls impatient h2c h2 http2
ports: TARGETPORT
# There is no reload, because it ignores a configuration that has not changed.
drain: signal TERM

<command>
%PROGRAM --configFile=%DIR/traefik.yml
</command>

<file name="traefik.yml">
global:
  checkNewVersion: false
  sendAnonymousUsage: false
log:
  noColor: true
providers:
  file:
    filename: "%DIR/routes.yml"
    watch: false
entryPoints:
%for SETUP in SETUPS
  port%TARGETPORT:
    address: 127.0.0.1:%TARGETPORT
%endfor
%place global
</file>

<file name="routes.yml">
http:
  middlewares:
    failover:
      retry:
        attempts: 3
  routers:
%for SETUP in SETUPS
    port%TARGETPORT:
      entryPoints: [port%TARGETPORT]
      rule: PathPrefix(`/`)
      middlewares: [failover]
      service: port%TARGETPORT
    %if TLS
      tls: {}
    %endif
%endfor
  services:
%for SETUP in SETUPS
    port%TARGETPORT:
      loadBalancer:
        serversTransport: port%TARGETPORT
    %if CHECKING
        healthCheck: { path: /health, interval: 100ms, timeout: 5s }
    %endif
        servers:
    %for BACKEND in BACKENDS
        %if H2C
          - url: h2c://%BACKEND
        %else
            %if H2TLS
          - url: https://%BACKEND
            %else
          - url: http://%BACKEND
            %endif
        %endif
    %endfor
%endfor
  serversTransports:
%for SETUP in SETUPS
    port%TARGETPORT:
      forwardingTimeouts:
        dialTimeout: 30s
    %if IMPATIENT
        responseHeaderTimeout: 300ms
    %endif
    %if H2TLS
      rootCAs: ["%CAFILE"]
    %endif
%endfor
%if PEMFILE
tls:
  stores:
    default:
      defaultCertificate: { certFile: "%PEMFILE", keyFile: "%PEMFILE" }
%endif
</file>

<deviation>
reason: it does not act on Max-Forwards
1014 the backends got 1 request
1015 the backends got 1 request
1016 request header Max-Forwards is "2"
1017 request header Max-Forwards is "1"
</deviation>

<deviation>
reason: it turns semicolons in a query into ampersands
1041 the target is "/1041?a=1&b=2"
</deviation>

<deviation>
reason: it merges empty path segments
1051 the target is "/1051/a/b"
</deviation>

<deviation>
reason: it forwards the fields that Connection names beside close
1166 response header X-Private is "this hop only"
</deviation>

<deviation>
reason: it forwards a trailer field that Connection names
1169 response trailer X-Private is "this hop only"
</deviation>

<deviation>
reason: it does not ignore an empty line before a request
1334 no such request reached a backend, and the status is 400
1334 the status is 400
</deviation>

<deviation>
reason: it does not treat Transfer-Encoding in HTTP/1.0 as faulty framing
1363 the connection is carrying stray bytes
1364 the backend's connection stays open
1364 the client waited in vain for a whole response
</deviation>

<deviation>
reason: it keeps the connection open after a request with both framing fields
1433 the connection is open
</deviation>

<deviation>
reason: it lets an HTTP/1.0 request upgrade
1547 the status is 101
</deviation>

<deviation>
reason: it loses a frame that a client sends right behind its handshake
1821 the tunnel's content at the backend is "second"
</deviation>

<deviation>
reason: it merges empty path segments
1951 the target is "/1951/a/b"
1951 the target is "/1951/https:/other.example/a"
1951 the target is "/1951/a/b/"
1961 the target is "/1961/a/b"
1961 the target is "/1961/https:/other.example/a"
1966 the target is "/1966/a/b;v=1,2/c:d@e+f/"
1969 the target is "/1969/a/b;v=1,2/c:d@e+f/"
</deviation>

<deviation>
reason: it turns semicolons in a query into ampersands
1963 the target is "/1963?b=2&a=1&a=&c&&d=1&e=2"
1967 the target is "/1967/q?b=2&a=1&a=&c&d=a+b%20c%26%2525&next=http://other.example..." (67 bytes)
1970 the target is "/1970/q?b=2&a=1&a=&c&d=a+b%20c%26%2525&next=http://other.example..." (67 bytes)
</deviation>
