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
    %if !H2C
        %if !H2TLS
      # An HTTP/2 backend is alone, and with it this middleware now and then drops the content of a quick answer.
      middlewares: [failover]
        %endif
    %endif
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
1963 the target is "/1963?b=2&a=1&a=&c&&d=1&e=2"
1967 the target is "/1967/q?b=2&a=1&a=&c&d=a+b%20c%26%2525&next=http://other.example..." (67 bytes)
1970 the target is "/1970/q?b=2&a=1&a=&c&d=a+b%20c%26%2525&next=http://other.example..." (67 bytes)
</deviation>

<deviation>
reason: it merges empty path segments
1051 the target is "/1051/a/b"
1951 the target is "/1951/a/b"
1951 the target is "/1951/a/b/"
1951 the target is "/1951/https:/other.example/a"
1961 the target is "/1961/a/b"
1961 the target is "/1961/https:/other.example/a"
1966 the target is "/1966/a/b;v=1,2/c:d@e+f/"
1969 the target is "/1969/a/b;v=1,2/c:d@e+f/"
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
reason: it does not treat a frame of a wrong size or padding as the error that it is
3060 the connection goes on
</deviation>

<deviation>
reason: it accepts a field block that breaks a rule of HPACK
3135 the backends got 2 requests
3135 the connection goes on
</deviation>

<deviation>
reason: it indexes a field that came as never indexed
3146 the backends got 1 such HEADERS frame
</deviation>

<deviation>
reason: it refuses a SETTINGS frame that has a setting twice
3167 there is no response
</deviation>

<deviation>
reason: it accepts a pseudo-field with an invalid value
3202 the backends got 2 requests
3202 the status is 200
3204 the backends got 2 requests
3204 the status is 200
3211 the backends got 2 requests
3211 the status is 200
</deviation>

<deviation>
reason: it does not reject an HTTP/2 request whose content-length is invalid or wrong
3238 the backends got 1 whole request for /bad
3238 the status is 200
3244 the backends got 1 whole request for /bad
3244 the status is 200
3245 the backends got 1 whole request for /bad
3245 the status is 200
3246 the backends got 1 whole request for /bad
3246 the status is 200
</deviation>

<deviation>
reason: it holds back the status of a gRPC call until the client has finished
3416 the client waited in vain for a whole response
3416 the response is cut short
</deviation>

<deviation>
reason: it discards the rest of an upload once the response has begun
1740 the request is cut short
1740 the response is cut short
</deviation>

<deviation>
reason: beside close, it forwards a response field that Connection names
5000 response header X-Hop is "one"
</deviation>

<deviation>
reason: it acknowledges several SETTINGS frames with one
3081 the client got * such SETTINGS frame*
</deviation>
