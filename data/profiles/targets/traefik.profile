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
