format: 1
program: haproxy
package: haproxy
override: HAPROXY
version: (?<=version\s)[\d.]+ %PROGRAM -v
mode: reverse
can: balancing upgrade grpc tls impatient h2c h2 http2 http2-tls caching checking
together: tls impatient h2c h2 http2 caching
ports: TARGETPORT
reload: signal USR2
reloaded: stopped (cumulated conns
drain: signal USR1

<command>
%PROGRAM -W -db -f %DIR/haproxy.cfg
</command>

<file name="haproxy.cfg">
global
    nbthread 1
    maxconn 400
    # Without this, a second proxy could share the port.
    noreuseport
%place global
defaults
    mode http
    timeout connect 60s
    timeout client 120s
    timeout server 120s
    option forwardfor
    option redispatch 1
    retries 3
%for SETUP in SETUPS
frontend clients-%TARGETPORT
    %if TLS
        %if HTTP2
    bind 127.0.0.1:%TARGETPORT ssl crt %PEMFILE alpn h2,http/1.1
        %else
    bind 127.0.0.1:%TARGETPORT ssl crt %PEMFILE alpn http/1.1
        %endif
    http-request set-header X-Forwarded-Proto https
    %else
    bind 127.0.0.1:%TARGETPORT
    %endif
    %place server
    default_backend backends-%TARGETPORT
backend backends-%TARGETPORT
    balance roundrobin
    %if IMPATIENT
    timeout server 300ms
    %endif
    %if H2C
    default-server proto h2
    %endif
    %if H2TLS
    default-server ssl ca-file %CAFILE alpn h2
    %endif
    %if CHECKING
    option httpchk
    http-check send meth GET uri /health ver HTTP/1.1 hdr Host localhost
    timeout check 5s
    default-server check inter 100ms fall 1 rise 1
    %endif
    %if CACHING
    http-request cache-use cache-%TARGETPORT
    http-response cache-store cache-%TARGETPORT
    %endif
    %place route
    %for BACKEND in BACKENDS
    server backend%INDEX %BACKEND
    %endfor
    %if CACHING
cache cache-%TARGETPORT
    total-max-size 16
    max-object-size 4000000
    max-age 86400
    process-vary on
    %endif
%endfor
</file>

<deviation>
reason: it does not act on Max-Forwards
1014 the backends got 1 request
1015 the backends got 1 request
1016 request header Max-Forwards is "2"
1017 request header Max-Forwards is "1"
</deviation>

<deviation>
reason: it answers 400, not 414, to a target that is too long
1055 the status is 400
</deviation>

<deviation>
reason: it refuses an absolute target that has a query and no path
1058 no such request reached a backend, and the status is 400
1058 the status is 400
</deviation>

<deviation>
reason: it forwards fields that Connection names
1150 request header X-Private is "this hop only"
1151 request header X-One is "1"
1151 request header X-Two is "2" and "again"
1152 request header X-One is "1"
1152 request header X-Two is "2"
1158 request header Keep-Alive is "timeout=4321"
1164 response header X-Private is "this hop only"
1165 response header X-One is "1"
1165 response header X-Three is "3"
1165 response header X-Two is "2"
1166 response header X-Private is "this hop only"
3290 response header x-hop is "1"
5000 response header X-Hop is "one"
5001 response header X-Hop is "one"
</deviation>

<deviation>
reason: it forwards the connection options that it received
1153 request header Connection is "x-client-option"
1167 response header Connection is "x-backend-option"
</deviation>

<deviation>
reason: it forwards a trailer field that Connection names
1169 response trailer X-Private is "this hop only"
1170 request trailer X-Private is "this hop only"
</deviation>

<deviation>
reason: it copies the HTTP version of the message that it received
1352 the response version is "HTTP/1.0"
</deviation>

<deviation>
reason: it does not treat Transfer-Encoding in HTTP/1.0 as faulty framing
1363 the request is malformed: it has Transfer-Encoding in HTTP/1.0
1364 the response is malformed: it has Transfer-Encoding in HTTP/1.0
</deviation>

<deviation>
reason: it accepts a request whose Host is missing, repeated or invalid
1390 the backends got 1 request
1390 the request is malformed: it has no Host
1392 the backends got 1 request
1392 the status is 200
1393 the backends got 1 request
1393 the status is 200
1394 the backends got 1 request
1394 the status is 200
</deviation>

<deviation>
reason: it neither refuses nor replaces NUL in a field value
1400 the backends got 1 request
1400 the request is malformed: a field value holds NUL
1454 the response is malformed: a field value holds NUL
</deviation>

<deviation>
reason: it accepts a bare LF in a chunk extension
1446 the backends got 1 whole request
1446 the status is 200
</deviation>

<deviation>
reason: it lets an HTTP/1.0 request upgrade
1547 the status is 101
</deviation>

<deviation>
reason: it misreads padded DATA frames
3019 the connection was ended with FRAME_SIZE_ERROR
3051 no such request reached a backend
3051 the backends got 0 whole requests for /3051/ok
3051 the connection was ended with PROTOCOL_ERROR
3051 there is no response
3052 no such request reached a backend
3052 the backends got 0 whole requests for /3052/ok
3052 the connection was ended with PROTOCOL_ERROR
3052 there is no response
3173 no such request reached a backend
3173 the request is cut short
3173 there is no response
3329 the response is cut short
</deviation>

<deviation>
reason: it refuses a field block with an empty fragment
3096 no such request reached a backend
3096 the backends got 0 whole requests for /3096/ok
3096 the connection was ended with FRAME_SIZE_ERROR
3096 there is no response
</deviation>

<deviation>
reason: it accepts a field block that breaks a rule of HPACK
3134 the connection goes on
</deviation>

<deviation>
reason: it lets a setting make a window overflow
3161 the stream is not reset
</deviation>

<deviation>
reason: a stalled download from an HTTP/2 backend blocks other streams
3176 the client waited in vain for a whole response
3176 the response is cut short
3176 there is no response
</deviation>

<deviation>
reason: it accepts a pseudo-field with an invalid value
3203 the status is 200
3210 the backends got 2 requests
3210 the status is 200
3211 the backends got 2 requests
3211 the status is 200
</deviation>

<deviation>
reason: it accepts missing, repeated or misplaced pseudo-fields
3213 the backends got 2 requests
3213 the status is 200
</deviation>

<deviation>
reason: it does not reject an HTTP/2 request whose content-length is invalid or wrong
3238 the backends got 1 whole request for /bad
3238 the status is 200
3239 the client waited in vain for a whole response
3239 the stream is neither reset nor answered
</deviation>

<deviation>
reason: it forwards an HTTP/2 request that names no host
3260 the backends got 2 requests
3260 the request is malformed: it has no Host
</deviation>

<deviation>
reason: it passes on a response that was cut short as a whole one
3303 the response is a complete 200
3307 the response is a complete 200
3342 the response is a complete 200
3344 the response is a complete 200
</deviation>

<deviation>
reason: it calls a request refused that has reached a backend
3306 the client got 1 such RST_STREAM frame
</deviation>

<deviation>
reason: it passes on a request that was cut short as a whole one
3326 the backends got 1 whole request for /cut
3355 the backends got 1 whole request for /cut
3428 the backends got 1 whole request
</deviation>

<deviation>
reason: it does not turn a malformed HTTP/2 response into an error
3376 the client waited in vain for a whole response
</deviation>

<deviation>
reason: it does not tell the backend that an HTTP/2 client has gone
3429 "ended" was never signalled
3429 the client waited in vain for a backend to signal "ended"
</deviation>

<deviation>
reason: it stores hop-by-hop fields, and gives them to later clients
4053 response header X-Hop is "one hop"
4054 response header Keep-Alive is "timeout=77"
</deviation>

<deviation>
reason: it compares Expires with its own clock, and not with the response's Date
4091 response 2 came from the cache
4109 response 2 came from the cache
4113 response 2 came from the cache
</deviation>

<deviation>
reason: it does not add a received Age to the time in the cache
4114 response 2 came from the cache
</deviation>

<deviation>
reason: it does not count the time that a response took to arrive as age
4133 the Age of response 2 is below 602
</deviation>

<deviation>
reason: it drops the Age of a response that it stores
4134 response 1 has no Age
</deviation>

<deviation>
reason: it reuses the fields that no-cache or private lists
4146 response 2 came from the cache
4147 response 2 came from the cache
4364 response 2 came from the cache
</deviation>
