format: 1
program: apache2 httpd
package: apache2-bin
override: HTTPD
mode: reverse
can: balancing upgrade h2c h2 tls impatient
ports: TARGETPORT
find: MODULES /usr/lib/apache2/modules /usr/lib64/httpd/modules /usr/lib/httpd/modules /usr/libexec/apache2
# Killed outright, it would leave its shared memory behind.
release: shared-memory

<command>
%PROGRAM -DFOREGROUND -d %DIR -f %DIR/httpd.conf
</command>

<file name="httpd.conf">
LoadModule mpm_event_module %MODULES/mod_mpm_event.so
LoadModule authz_core_module %MODULES/mod_authz_core.so
LoadModule headers_module %MODULES/mod_headers.so
LoadModule slotmem_shm_module %MODULES/mod_slotmem_shm.so
LoadModule proxy_module %MODULES/mod_proxy.so
LoadModule proxy_http_module %MODULES/mod_proxy_http.so
LoadModule proxy_balancer_module %MODULES/mod_proxy_balancer.so
LoadModule lbmethod_byrequests_module %MODULES/mod_lbmethod_byrequests.so
ServerName localhost
Listen 127.0.0.1:%TARGETPORT
DefaultRuntimeDir %DIR
PidFile httpd.pid
ErrorLog /dev/stderr
%if ROOT
User %NOBODY
Group %NOGROUP
%endif
StartServers 1
ServerLimit 1
ThreadsPerChild 16
MaxRequestWorkers 16
MinSpareThreads 1
AllowEncodedSlashes NoDecode
ProxyPreserveHost On
%if IMPATIENT
ProxyTimeout 1
%endif
%if TLS
LoadModule ssl_module %MODULES/mod_ssl.so
SSLEngine on
SSLCertificateFile %PEMFILE
RequestHeader set X-Forwarded-Proto https
%endif
%if H2C
LoadModule proxy_http2_module %MODULES/mod_proxy_http2.so
%endif
%if H2TLS
LoadModule proxy_http2_module %MODULES/mod_proxy_http2.so
LoadModule ssl_module %MODULES/mod_ssl.so
SSLProxyEngine on
SSLProxyCheckPeerName off
%endif
<Proxy balancer://backends>
%for BACKEND in BACKENDS
%if H2C
    BalancerMember h2c://%BACKEND
%else
%if H2TLS
    BalancerMember h2://%BACKEND
%else
    BalancerMember http://%BACKEND upgrade=websocket
%endif
%endif
%endfor
</Proxy>
ProxyPass / balancer://backends/ nocanon
</file>

<deviation>
reason: it sends no Via unless it is configured to
1101 request header Via is absent
</deviation>

<deviation>
reason: it does not treat Transfer-Encoding in HTTP/1.0 as faulty framing
1363 the connection is open
</deviation>

<deviation>
reason: it answers 500, not 400, to a request that is chunked twice
1439 the status is 500
</deviation>

<deviation>
reason: it uses one of two different lengths of a response
1460 the status is 200
</deviation>
