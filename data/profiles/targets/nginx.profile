format: 1
program: nginx
package: nginx-light
override: NGINX
version: (?<=nginx/)[\d.]+ %PROGRAM -v
mode: reverse
can: balancing upgrade grpc tls impatient h2c h2 http2 http2-tls caching
together: tls impatient h2c h2 http2 caching
ports: TARGETPORT
reload: signal HUP
# The old worker says this as it stops accepting.
reloaded: gracefully shutting down
drain: signal QUIT
crashed: exited on signal

<command>
%PROGRAM -p %DIR -e stderr -c %DIR/nginx.conf
</command>

<file name="nginx.conf">
daemon off;
# One worker, so that the balancing is exact.
worker_processes 1;
%if ROOT
user %NOBODY %NOGROUP;
%endif
pid nginx.pid;
error_log stderr notice;
events {}
http {
    access_log off;
    client_body_temp_path body;
    proxy_temp_path proxy;
    fastcgi_temp_path fastcgi;
    uwsgi_temp_path uwsgi;
    scgi_temp_path scgi;
    client_max_body_size 0;
    map $http_upgrade $connection_upgrade {
        default upgrade;
        '' '';
    }
%place global
%for SETUP in SETUPS
    upstream backends-%SETUP {
    %for BACKEND in BACKENDS
        server %BACKEND max_fails=0;
    %endfor
        keepalive 8;
    }
    %if CACHING
    proxy_cache_path cache-%TARGETPORT keys_zone=cache-%TARGETPORT:1m;
    %endif
    server {
        listen 127.0.0.1:%TARGETPORT
    %if TLS
            ssl
    %endif
    %if HTTP2
        %if VERSION < 1.25.1
            http2
        %endif
    %endif
            ;
    %if HTTP2
        %if VERSION >= 1.25.1
        http2 on;
        %endif
    %endif
    %if TLS
        ssl_certificate %PEMFILE;
        ssl_certificate_key %PEMFILE;
    %endif
        proxy_http_version 1.1;
        proxy_set_header Upgrade $http_upgrade;
        proxy_set_header Connection $connection_upgrade;
        proxy_set_header X-Forwarded-Host $http_host;
        proxy_set_header X-Forwarded-For $proxy_add_x_forwarded_for;
        proxy_set_header X-Forwarded-Proto $scheme;
    %if IMPATIENT
        proxy_read_timeout 300ms;
    %endif
    %if CACHING
        proxy_cache cache-%TARGETPORT;
        proxy_cache_revalidate on;
    %endif
    %place server
        # The gRPC module is its way to speak HTTP/2 to a backend.
        grpc_set_header X-Forwarded-Host $http_host;
        grpc_set_header X-Forwarded-For $proxy_add_x_forwarded_for;
        grpc_set_header X-Forwarded-Proto $scheme;
        location / {
    %if H2C
            grpc_pass grpc://backends-%SETUP;
    %else
        %if H2TLS
            grpc_pass grpcs://backends-%SETUP;
        %else
            proxy_pass http://backends-%SETUP;
        %endif
    %endif
    %place route
        }
    }
%endfor
}
</file>

<deviation>
reason: it does not act on Max-Forwards
1014 the backends got 1 request
1016 request header Max-Forwards is "2"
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
5000 response header X-Hop is "one"
5001 response header X-Hop is "one"
</deviation>

<deviation>
reason: it sends interim responses to an HTTP/1.0 client
versions: < 1.31.1
1359 the interim responses are 103
</deviation>

<deviation>
reason: it accepts a bare LF in a chunk extension
versions: < 1.31.1
1446 the backends got 1 whole request
1446 the status is 200
</deviation>

<deviation>
reason: it forwards a response with an invalid Content-Length
versions: < 1.31.1
1460 the status is 200
1461 the status is 200
1462 the status is 200
1463 the status is 200
1465 the response is a complete 200
</deviation>

<deviation>
reason: it drops the name of a transfer coding that it did not decode
versions: < 1.31.1
1468 response header Transfer-Encoding is "chunked"
</deviation>

<deviation>
reason: it forwards a 101 that nobody asked for
1474 the status is 101
</deviation>

<deviation>
reason: it forwards a bare CR outside the header fields
1476 the response is malformed: a line holds a bare CR
</deviation>

<deviation>
reason: it lets an HTTP/1.0 request upgrade
1547 the status is 101
</deviation>

<deviation>
reason: it sends Proxy-Connection to an HTTP/2 backend
versions: < 1.31.1
1605 an ordinary request did not reach a backend: the proxy stayed silent
1615 request header Proxy-Connection is "keep-alive"
</deviation>

<deviation>
reason: it passes connection-specific fields between HTTP/1.1 and HTTP/2
1605 the request is malformed: it has the connection-specific field proxy-connection
1605 the status is 502
1615 the request is malformed: it has the connection-specific field proxy-connection
1615 the status is 502
3288 the response is malformed: it has the connection-specific field proxy-connection
3289 the response is malformed: it has the connection-specific field upgrade
</deviation>

<deviation>
reason: it holds a head back until content follows, unless the backend sends X-Accel-Buffering: no
1700 "content-sent" came before "head-received"
</deviation>

<deviation>
reason: it repeats a request whose method it does not know
1867 the backends got * requests for /pay
</deviation>

<deviation>
reason: it accepts an HTTP/2 preface without SETTINGS
3003 the backends got 2 requests
3003 the connection goes on
</deviation>

<deviation>
reason: it ignores frames on an idle stream
3020 the connection goes on
3021 the connection goes on
3022 the connection goes on
</deviation>

<deviation>
reason: it refuses a field block with an empty fragment
3096 no such request reached a backend
3096 the backends got 0 whole requests for /3096/ok
3096 the connection was ended with FRAME_SIZE_ERROR
3096 there is no response
</deviation>

<deviation>
reason: it refuses or loses an HTTP/2 request with trailers
3098 no such request reached a backend
3098 the backends got 0 whole requests for /3098/ok
3098 the connection was ended with PROTOCOL_ERROR
3098 there is no response
3275 the connection was ended with PROTOCOL_ERROR
3275 there is no response
3276 no such request reached a backend
3276 the backends got 0 requests
3276 the backends got 0 whole requests for /3276/ok
3276 the connection was ended with PROTOCOL_ERROR
3276 there is no response
3277 the connection was ended with PROTOCOL_ERROR
3277 there is no response
3357 the request is cut short
3357 there is no response
3357 no such request reached a backend
</deviation>

<deviation>
reason: it accepts a field block that breaks a rule of HPACK
3134 the connection goes on
3135 the backends got 2 requests
3135 the connection goes on
3137 the backends got 2 requests
3137 the connection goes on
</deviation>

<deviation>
reason: it accepts missing, repeated or misplaced pseudo-fields
3200 the backends got 2 requests
3200 the status is 200
</deviation>

<deviation>
reason: it accepts a pseudo-field with an invalid value
versions: < 1.31.1
3210 the backends got 2 requests
3210 the status is 200
</deviation>

<deviation>
reason: it accepts an HTTP/2 field with a forbidden character
3219 the backends got 2 requests
3219 the status is 200
</deviation>

<deviation>
reason: it accepts connection-specific fields in an HTTP/2 request
versions: < 1.31.1
3229 the backends got 2 requests
3229 the status is 200
3230 the backends got 2 requests
3230 the status is 200
3231 the backends got 2 requests
3231 the status is 200
3232 the backends got 2 requests
3232 the status is 200
3233 the backends got 2 requests
3233 the status is 200
3234 the backends got 2 requests
3234 the status is 200
3235 the backends got 2 requests
3235 the status is 200
</deviation>

<deviation>
reason: it refuses a host field beside an equal :authority
versions: < 1.31.1
3256 no such request reached a backend, and the status is 400
3256 the backends got 0 whole requests for /3256/ok
3256 the status is 400
</deviation>

<deviation>
reason: it ignores Expect: 100-continue in HTTP/2
3278 there is no interim response
</deviation>

<deviation>
reason: it does not remove folding or outer white space when it translates a field to HTTP/2
3294 the response is malformed: a field value starts or ends with white space
</deviation>

<deviation>
reason: it mishandles 103 (Early Hints) when one side is HTTP/2
versions: < 1.31.1
3300 the response is malformed: a DATA frame comes before its header section
3338 the response is a 502 with other content
3338 the status is 502
</deviation>

<deviation>
reason: it gives an HTTP/2 client no error for a 101 that nobody asked for
3301 the response is malformed: it has the connection-specific field upgrade
</deviation>

<deviation>
reason: it passes connection-specific fields between HTTP/1.1 and HTTP/2
versions: < 1.31.1
3322 the request is malformed: it has the connection-specific field proxy-connection
3322 the status is 502
</deviation>

<deviation>
reason: it does not signal a smaller HPACK table when it is asked for one
3334 the status is 502
</deviation>

<deviation>
reason: it takes an interim response for the final one, and stores it
4040 the interim responses are 103
</deviation>

<deviation>
reason: it replaces the Date of a stored response
4052 response header Date is another date
</deviation>

<deviation>
reason: it stores a field that Connection names, and gives it to later clients
4053 response header X-Hop is "one hop"
</deviation>

<deviation>
reason: it compares Expires with its own clock, and not with the response's Date
4087 response 2 came from the cache
4091 response 2 came from the cache
</deviation>

<deviation>
reason: it does not count a received Age against the lifetime
4109 response 2 came from the cache
4110 response 2 came from the cache
4111 response 2 came from the cache
4112 response 2 came from the cache
4113 response 2 came from the cache
4114 response 2 came from the cache
4116 response 2 came from the cache
4117 response 2 came from the cache
4118 response 2 came from the cache
4119 response 2 came from the cache
4196 response 2 came from the cache
4353 response 2 came from the cache
</deviation>

<deviation>
reason: it neither adds Age nor updates it
4127 response 2 has no Age
4129 response 2 has no Age
4130 the Age of response 2 is below 601
4131 the Age of response 2 is below 601
4132 response 2 has no Age
4133 the Age of response 2 is below 602
</deviation>

<deviation>
reason: it does not know must-understand, and stores a status that it does not know either
4155 response 2 came from the cache
</deviation>

<deviation>
reason: it finds max-age and s-maxage inside other directives and quoted strings
4169 response 2 came from the cache
4170 response 2 came from the cache
4173 response 2 came from the cache
</deviation>

<deviation>
reason: it takes an empty field for an absent one when it matches Vary
4218 response 2 came from the cache
</deviation>

<deviation>
reason: it reads only the last Vary line
4228 response 2 came from the cache
</deviation>

<deviation>
reason: it knows * in Vary only where that stands alone
4235 response 2 came from the cache
4236 response 2 came from the cache
4237 response 2 came from the cache
4238 response 2 came from the cache
</deviation>

<deviation>
reason: a 304 does not update the stored fields
4275 response header Content-Flavour is "mint"
4275 response header X-Colour is "blue"
4276 response header X-Colour is absent
4277 response header X-Step is "one" and "two"
4278 response header Cache-Control is "max-age=1"
4279 response header X-Colour is "blue"
4283 response 3 came from the cache
4284 response 3 came from the cache
</deviation>

<deviation>
reason: it takes a 304 with another entity tag as a confirmation of what it stored
4285 response 3 came from the cache
</deviation>

<deviation>
reason: it evaluates If-Modified-Since beside an If-None-Match that matches
4300 the status is 200
</deviation>

<deviation>
reason: an unsafe request invalidates nothing
4325 response 4 came from the cache
4326 response 4 came from the cache
4327 response 4 came from the cache
4328 response 4 came from the cache
4329 response 4 came from the cache
4330 response 4 came from the cache
4335 response 5 came from the cache
4335 response 6 came from the cache
</deviation>

<deviation>
reason: it gives the response to a request with Authorization to other clients
4368 response 2 came from the cache
4369 response 2 came from the cache
4370 response 2 came from the cache
</deviation>
