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

<deviation>
reason: it answers 400, not 414, to a target that is too long
1055 the status is 400
</deviation>

<deviation>
reason: it forwards an empty path without a slash
1058 the target is "?test=1058"
</deviation>

<deviation>
reason: it forwards fields that Connection names
1150 request header X-Private is "this hop only"
1151 request header X-One is "1"
1151 request header X-Two is "2" and "again"
1152 request header X-One is "1"
1152 request header X-Two is "2"
1164 response header X-Private is "this hop only"
1165 response header X-One is "1"
1165 response header X-Three is "3"
1165 response header X-Two is "2"
1166 response header X-Private is "this hop only"
3290 response header x-hop is "1"
</deviation>

<deviation>
reason: it forwards a trailer field that Connection names
1169 response trailer X-Private is "this hop only"
1170 request trailer X-Private is "this hop only"
</deviation>

<deviation>
reason: it does not ignore an empty line before a request
1334 no such request reached a backend, and the status is 400
1334 the status is 400
1336 the response is a 400 that is not JSON
</deviation>

<deviation>
reason: it sends interim responses to an HTTP/1.0 client
1360 the interim responses are 100
</deviation>

<deviation>
reason: it does not treat Transfer-Encoding in HTTP/1.0 as faulty framing
1364 the backend's connection stays open
</deviation>

<deviation>
reason: it takes an unknown interim response for the final one
1375 the client waited in vain for a whole response
1376 the client waited in vain for a whole response
1376 there is no response
</deviation>

<deviation>
reason: it accepts a request whose Host is missing, repeated or invalid
1390 the backends got 1 request
1390 the status is 200
</deviation>

<deviation>
reason: it keeps the connection open after a request with both framing fields
1433 the connection is open
</deviation>

<deviation>
reason: it forwards a bare CR outside the header fields
1448 the request is malformed: a line holds a bare CR
1476 the response is malformed: a line holds a bare CR
1477 the response is malformed: a line holds a bare CR
</deviation>

<deviation>
reason: it waits for the content of a response whose length is beyond 64 bits
1465 the client waited in vain for a whole response
</deviation>

<deviation>
reason: it drops the name of a transfer coding that it did not decode
1468 response header Transfer-Encoding is absent
</deviation>

<deviation>
reason: it forwards a 101 that nobody asked for
1474 the status is 101
</deviation>

<deviation>
reason: it accepts an HTTP/2 preface without SETTINGS
3003 the backends got 2 requests
3003 the connection goes on
</deviation>

<deviation>
reason: it ends the connection with the wrong code when there is one stream too many
3042 the connection was ended with COMPRESSION_ERROR
</deviation>

<deviation>
reason: it does not treat a frame of a wrong size or padding as the error that it is
3055 the backends got 2 whole requests
3055 the connection goes on
</deviation>

<deviation>
reason: it refuses or loses an HTTP/2 request with trailers
3098 no such request reached a backend
3098 the backends got 0 whole requests for /3098/ok
3098 the connection was ended with PROTOCOL_ERROR
3098 there is no response
3276 no such request reached a backend
3276 the backends got 0 requests
3276 the backends got 0 whole requests for /3276/ok
3276 the connection was ended with PROTOCOL_ERROR
3276 there is no response
3277 the connection was ended with PROTOCOL_ERROR
3277 there is no response
</deviation>

<deviation>
reason: it accepts a field block that breaks a rule of HPACK
3140 the connection goes on
</deviation>

<deviation>
reason: it lets a setting make a window overflow
3161 the stream is not reset
</deviation>

<deviation>
reason: it does not finish a response through a small window
3170 the response is cut short
</deviation>

<deviation>
reason: it accepts a pseudo-field with an invalid value
3201 the backends got 2 requests
3201 the status is 200
3202 the backends got 2 requests
3202 the status is 200
3203 the backends got 2 requests
3203 the status is 200
3211 the backends got 2 requests
3211 the status is 200
</deviation>

<deviation>
reason: it accepts missing, repeated or misplaced pseudo-fields
3212 the backends got 2 requests
3212 the status is 200
</deviation>

<deviation>
reason: it accepts an HTTP/2 field with a forbidden character
3216 the backends got 2 requests
3216 the status is 200
</deviation>

<deviation>
reason: it does not reject an HTTP/2 request whose content-length is invalid or wrong
3246 the client waited in vain for a whole response
3246 the stream is neither reset nor answered
</deviation>

<deviation>
reason: it gives an HTTP/2 client no error for a 101 that nobody asked for
3301 the response is malformed: HTTP/2 has no status 101
</deviation>

<deviation>
reason: it stores a field that Connection names, and gives it to later clients
4053 response header X-Hop is "one hop"
</deviation>

<deviation>
reason: it reads an Expires that is in none of the three forms
4095 response 2 came from the cache
4096 response 2 came from the cache
4097 response 2 came from the cache
</deviation>

<deviation>
reason: it does not know must-understand, and stores a status that it does not know either
4155 response 2 came from the cache
</deviation>

<deviation>
reason: max-stale overrules s-maxage
4199 response 2 came from the cache
</deviation>

<deviation>
reason: it compares the fields that Vary names in any case
4220 response 2 came from the cache
</deviation>

<deviation>
reason: it reads only the first Vary line
4227 response 2 came from the cache
4239 response 2 came from the cache
</deviation>

<deviation>
reason: it validates with a weak entity tag as if that were strong
4268 request header If-None-Match is ""v1""
</deviation>

<deviation>
reason: it takes a 304 with another entity tag as a confirmation of what it stored
4285 response 3 came from the cache
</deviation>

<deviation>
reason: it answers a condition with 304 from a stored 404
4303 the status is 304
</deviation>

<deviation>
reason: PATCH and methods that it does not know invalidate nothing
4328 response 4 came from the cache
4329 response 4 came from the cache
</deviation>

<deviation>
reason: an unsafe request invalidates only the variant that it matches
4335 response 6 came from the cache
</deviation>

<deviation>
reason: it gives the response to a request with Authorization to clients without one
4368 response 2 came from the cache
4370 response 2 came from the cache
4378 response 2 came from the cache
</deviation>

<deviation>
reason: it stops forwarding an upload once the response has begun
1739 the request is cut short
1739 the response is cut short
1739 the client waited in vain for a whole response
1740 the request is cut short
1740 the response is cut short
1740 the client waited in vain for a whole response
</deviation>

<deviation>
reason: it uses a backend connection again whose request is unfinished
1745 the backends got * whole request* for /next
1745 the client waited in vain for a whole response
</deviation>

<deviation>
reason: it reads only the first Connection line of an upgrade
1802 the status is 200
1802 the tunnel's content at the backend is ""
1802 the tunnel's content is ""
</deviation>

<deviation>
reason: it forwards fields that Connection names
5000 response header X-Hop is "one"
5001 response header X-Hop is "one"
</deviation>
