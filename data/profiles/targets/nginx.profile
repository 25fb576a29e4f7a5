format: 1
program: nginx
package: nginx-light
override: NGINX
mode: reverse
can: balancing upgrade tls impatient
ports: TARGETPORT

<command>
%PROGRAM -p %DIR -e stderr -c %DIR/nginx.conf
</command>

<file name="nginx.conf">
daemon off;
# One process, so that its crash is the target's and the balancing is exact.
master_process off;
pid nginx.pid;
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
    upstream backends {
%for BACKEND in BACKENDS
        server %BACKEND;
%endfor
        keepalive 8;
    }
    server {
%if TLS
        listen 127.0.0.1:%TARGETPORT ssl;
        ssl_certificate %PEMFILE;
        ssl_certificate_key %PEMFILE;
%else
        listen 127.0.0.1:%TARGETPORT;
%endif
        location / {
            proxy_pass http://backends;
            proxy_http_version 1.1;
            proxy_set_header Upgrade $http_upgrade;
            proxy_set_header Connection $connection_upgrade;
            proxy_set_header X-Forwarded-Host $http_host;
            proxy_set_header X-Forwarded-For $proxy_add_x_forwarded_for;
            proxy_set_header X-Forwarded-Proto $scheme;
%if IMPATIENT
            proxy_read_timeout 300ms;
%endif
        }
    }
}
</file>

<deviation>
reason: it does not act on Max-Forwards
1014 the backends got 1 request
1016 request header Max-Forwards is "2"
</deviation>

<deviation>
reason: it sends no Via unless it is configured to
1101 request header Via is absent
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
1165 response header X-Two is "2"
1165 response header X-Three is "3"
1166 response header X-Private is "this hop only"
</deviation>

<deviation>
reason: it sends interim responses to an HTTP/1.0 client
1359 the interim responses are 103
</deviation>

<deviation>
reason: it forwards a response with an invalid Content-Length
1460 the status is 200
1461 the status is 200
1462 the status is 200
1463 the status is 200
1465 the status is 200
</deviation>

<deviation>
reason: it lets an HTTP/1.0 request upgrade
1547 the status is 101
</deviation>
