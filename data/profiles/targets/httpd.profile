format: 1
program: apache2 httpd
package: apache2-bin
override: HTTPD
version: (?<=Apache/)[\d.]+ %PROGRAM -v
mode: reverse
can: balancing upgrade tls impatient h2c h2 http2 http2-tls caching checking
together: tls impatient h2c h2 http2 caching
ports: TARGETPORT
find: MODULES %PREFIX/modules %PREFIX/lib/apache2/modules /usr/lib/apache2/modules /usr/lib64/httpd/modules /usr/lib/httpd/modules /usr/libexec/apache2
ready: log resuming normal operations
reload: signal USR1
reloaded: resuming normal operations
drain: signal WINCH
crashed: exit signal
# Killed outright, it would leave its shared memory behind.
release: shared-memory

<setup>
mkdir -m 777 %DIR/cache
</setup>

<command>
%PROGRAM -DFOREGROUND -d %DIR -f %DIR/httpd.conf
</command>

<file name="httpd.conf">
# Some builds have these two built in.
<IfModule !unixd_module>
    LoadModule unixd_module %MODULES/mod_unixd.so
</IfModule>
<IfModule !watchdog_module>
    LoadModule watchdog_module %MODULES/mod_watchdog.so
</IfModule>
LoadModule mpm_event_module %MODULES/mod_mpm_event.so
LoadModule authz_core_module %MODULES/mod_authz_core.so
LoadModule headers_module %MODULES/mod_headers.so
LoadModule slotmem_shm_module %MODULES/mod_slotmem_shm.so
LoadModule proxy_module %MODULES/mod_proxy.so
LoadModule proxy_http_module %MODULES/mod_proxy_http.so
LoadModule proxy_balancer_module %MODULES/mod_proxy_balancer.so
LoadModule lbmethod_byrequests_module %MODULES/mod_lbmethod_byrequests.so
LoadModule ssl_module %MODULES/mod_ssl.so
LoadModule http2_module %MODULES/mod_http2.so
LoadModule proxy_http2_module %MODULES/mod_proxy_http2.so
LoadModule cache_module %MODULES/mod_cache.so
LoadModule cache_disk_module %MODULES/mod_cache_disk.so
%if CHECKING
LoadModule proxy_hcheck_module %MODULES/mod_proxy_hcheck.so
%endif
ServerName localhost
DefaultRuntimeDir %DIR
PidFile httpd.pid
ErrorLog /dev/stderr
%if ROOT
User %NOBODY
Group %NOGROUP
%endif
# One child serves. The other places are for children that finish their requests after a reload.
StartServers 1
ServerLimit 8
ThreadsPerChild 64
MaxRequestWorkers 64
MinSpareThreads 1
ProxyPreserveHost On
%place global
%for SETUP in SETUPS
Listen 127.0.0.1:%TARGETPORT
<VirtualHost 127.0.0.1:%TARGETPORT>
    AllowEncodedSlashes NoDecode
    %if IMPATIENT
    ProxyTimeout 1
    %endif
    %if TLS
    SSLEngine on
    SSLCertificateFile %PEMFILE
    RequestHeader set X-Forwarded-Proto https
    %endif
    %if HTTP2
    Protocols h2 h2c http/1.1
    %endif
    %if H2TLS
    SSLProxyEngine on
    SSLProxyVerify require
    SSLProxyCACertificateFile %CAFILE
    SSLProxyCheckPeerName off
    %endif
    %if CACHING
    CacheRoot %DIR/cache
    CacheEnable disk /
    %endif
    %place server
    <Proxy balancer://backends-%TARGETPORT>
    %for BACKEND in BACKENDS
        %if H2C
        BalancerMember h2c://%BACKEND retry=0
        %else
            %if H2TLS
        BalancerMember h2://%BACKEND retry=0
            %else
                %if CHECKING
        BalancerMember http://%BACKEND upgrade=websocket hcmethod=GET hcuri=/health hcinterval=100ms
                %else
        BalancerMember http://%BACKEND upgrade=websocket retry=0
                %endif
            %endif
        %endif
    %endfor
    %place route
    </Proxy>
    ProxyPass / balancer://backends-%TARGETPORT/ nocanon
</VirtualHost>
%endfor
</file>

<deviation>
reason: it does not treat Transfer-Encoding in HTTP/1.0 as faulty framing
1363 the connection is open
</deviation>

<deviation>
reason: it uses one of two different lengths of a response
1460 the status is 200
</deviation>

<deviation>
reason: it drops the name of a transfer coding that it did not decode
1468 response header Transfer-Encoding is "chunked"
</deviation>

<deviation>
reason: it keeps the backend's connection after a response with two different lengths
1475 the backend's connection stays open
</deviation>

<deviation>
reason: it ignores a stream with a lower number than the last
3040 the connection goes on
</deviation>

<deviation>
reason: it indexes a field that came as never indexed
3146 the backends got 1 such HEADERS frame
</deviation>

<deviation>
reason: it passes on a response that was cut short as a whole one
3341 the response is a complete 200
3343 the response is a complete 200
3344 the response is a complete 200
3345 the response is a complete 200
</deviation>

<deviation>
reason: it does not tell the backend that an HTTP/2 client has gone
3354 "ended" was never signalled
3354 the client waited in vain for a backend to signal "ended"
</deviation>

<deviation>
reason: it does not turn a malformed HTTP/2 response into an error
3376 the response is a complete 200
</deviation>

<deviation>
reason: it replaces the Date of a stored response
4052 response header Date is another date
</deviation>

<deviation>
reason: it reads an Expires that is in none of the three forms
4095 response 2 came from the cache
</deviation>

<deviation>
reason: it does not know must-understand, and stores a status that it does not know either
4155 response 2 came from the cache
</deviation>

<deviation>
reason: it evaluates If-Modified-Since beside an If-None-Match that matches
4300 the status is 200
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
reason: a POST that is answered with a redirection invalidates nothing
4330 response 4 came from the cache
</deviation>

<deviation>
reason: an unsafe request invalidates only the variant that it matches
4335 response 6 came from the cache
</deviation>

<deviation>
reason: it decodes escaped delimiters in the path
5003 the target differs, and ends in "'b;c"
</deviation>
