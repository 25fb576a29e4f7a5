format: 1
program: traffic_server
package: trafficserver
override: TRAFFIC_SERVER
version: (?<=Server\s)[\d.]+ %PROGRAM --version
mode: reverse
# Its shortest time-out takes up to two seconds, so it cannot be impatient.
can: balancing upgrade tls http2-tls caching
ports: TARGETPORT
log: state/diags.log
ready: port TARGETPORT
ready: log Traffic Server is fully initialized

<setup>
mkdir -m 777 %DIR/state
</setup>

<command>
%PROGRAM --run-root=%DIR/runroot.yaml
</command>

<file name="runroot.yaml">
prefix: "%PREFIX"
exec_prefix: "%PREFIX"
bindir: "%PREFIX/bin"
sbindir: "%PREFIX/sbin"
libdir: "%PREFIX/lib"
libexecdir: "%PREFIX/lib/trafficserver/modules"
includedir: "%PREFIX/include"
sysconfdir: "%DIR"
datadir: "%DIR/state"
localstatedir: "%DIR/state"
runtimedir: "%DIR/state"
logdir: "%DIR/state"
cachedir: "%DIR/state"
</file>

<file name="records.config">
%if ROOT
CONFIG proxy.config.admin.user_id STRING %NOBODY
%endif
CONFIG proxy.config.exec_thread.autoconfig INT 0
CONFIG proxy.config.exec_thread.limit INT 1
CONFIG proxy.config.net.connections_throttle INT 900
CONFIG proxy.config.crash_log_helper STRING NULL
CONFIG proxy.config.log.logging_enabled INT 0
CONFIG proxy.config.body_factory.template_sets_dir STRING %DIR/pages
CONFIG proxy.config.url_remap.pristine_host_hdr INT 1
CONFIG proxy.config.http.no_dns_just_forward_to_parent INT 1
CONFIG proxy.config.http.parent_proxy.fail_threshold INT 1000000
CONFIG proxy.config.http.parent_proxy.per_parent_connect_attempts INT 1
CONFIG proxy.config.http.uncacheable_requests_bypass_parent INT 0
CONFIG proxy.config.http.down_server.cache_time INT 0
# It would otherwise open its resolver's socket on every address.
CONFIG proxy.config.dns.local_ipv4 STRING 127.0.0.1
CONFIG proxy.config.dns.nameservers STRING 127.0.0.1
CONFIG proxy.config.dns.resolv_conf STRING NULL
%if TLS
CONFIG proxy.config.http.server_ports STRING %TARGETPORT:ip-in=127.0.0.1:ssl
CONFIG proxy.config.http.insert_forwarded STRING for|proto
%else
CONFIG proxy.config.http.server_ports STRING %TARGETPORT:ip-in=127.0.0.1
%endif
%if CACHING
CONFIG proxy.config.http.wait_for_cache INT 2
%else
CONFIG proxy.config.http.cache.http INT 0
%endif
%place global
</file>

<file name="remap.config">
%place route
regex_map ws://.*:%TARGETPORT/ ws://backends/ @strategy=backends
map / http://backends/ @strategy=backends
</file>

<file name="strategies.yaml">
strategies:
  - strategy: backends
    policy: rr_strict
    go_direct: false
    parent_is_proxy: false
    ignore_self_detect: true
    scheme: http
    failover:
      ring_mode: exhaust_ring
    groups:
      -
%for BACKEND in BACKENDS
        - { host: %BACKEND_HOST, protocol: [{ scheme: http, port: %BACKEND_PORT }], weight: 1 }
%endfor
</file>

<file name="storage.config">
%if CACHING
%DIR/state 144M
%endif
</file>

<file name="ssl_multicert.config">
%if TLS
dest_ip=* ssl_cert_name=%PEMFILE
%endif
</file>

<file name="ip_allow.yaml">
ip_allow:
  - { apply: in, ip_addrs: 127.0.0.1, action: allow, methods: ALL }
</file>

# Without an error page, it closes the connection in place of every error response.
<file name="pages/default/.body_factory_info">
Content-Language: en
Content-Charset: utf-8
</file>

<file name="pages/default/default">
Traffic Server cannot serve this request.
</file>
