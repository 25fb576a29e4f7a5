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
</deviation>
