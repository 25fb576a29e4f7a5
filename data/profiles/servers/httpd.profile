# Apache httpd: an origin server with TLS and HTTP/2, and a forward proxy.
format: 1
program: apache2 httpd
package: apache2-bin
override: HTTPD
ports: HTTPDPORT HTTPDTLSPORT HTTPDPROXYPORT HTTPDPROXYTLSPORT
log: error.log
ready: log resuming normal operations
reload: signal USR1
reloaded: resuming normal operations
release: shared-memory
find: MODULES %PREFIX/modules %PREFIX/lib/httpd/modules /usr/lib/apache2/modules /usr/lib64/httpd/modules /usr/lib/httpd/modules /usr/libexec/apache2 /usr/lib/apache2

<command>
%PROGRAM -d %DIR -f %DIR/httpd.conf -DFOREGROUND
</command>

<file name="httpd.conf">
LoadModule macro_module %MODULES/mod_macro.so
<Macro Module ${name}>
  <IfModule !${name}_module>
    LoadModule ${name}_module %MODULES/mod_${name}.so
  </IfModule>
</Macro>
Use Module mpm_event
Use Module unixd
Use Module authn_core
Use Module authn_file
Use Module authz_core
Use Module authz_user
Use Module auth_basic
Use Module auth_digest
Use Module alias
Use Module headers
Use Module filter
Use Module deflate
Use Module socache_shmcb
Use Module ssl
Use Module http2
Use Module proxy
Use Module proxy_http
Use Module proxy_connect

ServerName localhost
DefaultRuntimeDir %DIR
PidFile %DIR/httpd.pid
ErrorLog %DIR/error.log
%if ROOT
User %NOBODY
Group %NOGROUP
%endif

# One process at a time, with room for another while it finishes its work after a reload.
StartServers 1
ServerLimit 8
ThreadsPerChild 64
MaxRequestWorkers 512
MinSpareThreads 1
MaxSpareThreads 512
H2MaxWorkers 128
MaxKeepAliveRequests 0
KeepAliveTimeout 120
LimitRequestBody 0

Protocols h2 h2c http/1.1
SSLSessionCache shmcb:%DIR/sessions(65536)
DocumentRoot %SITEROOT

# Each piece of a response is passed on as it comes. A backend that breaks off must not affect the next request.
ProxyPass /curltest/ http://%HOSTIP:%CURLTESTPORT/curltest/ flushpackets=on disablereuse=on

<Macro Login $type>
  AuthType $type
  AuthName runtests
  AuthUserFile %DIR/$type.users
  Require valid-user
</Macro>
Alias /basic %SITEROOT
<Location /basic>
  Use Login basic
</Location>
Alias /digest %SITEROOT
<Location /digest>
  Use Login digest
</Location>
Alias /gzip %SITEROOT
<Location /gzip>
  SetOutputFilter DEFLATE
</Location>

Listen %HOSTIP:%HTTPDPORT
Listen %HOSTIP:%HTTPDTLSPORT
<Macro Domain $name $pem $verify>
  <VirtualHost *:%HTTPDTLSPORT>
    ServerName $name
    SSLEngine on
    SSLCertificateFile $pem
    SSLCACertificateFile %CAFILE
    SSLVerifyClient $verify
  </VirtualHost>
</Macro>
Use Domain %DOMAIN1 %DOMAIN1PEM none
Use Domain %DOMAIN2 %DOMAIN2PEM none
Use Domain %EXPIREDDOMAIN %EXPIREDDOMAINPEM none
Use Domain %WRONGDOMAIN %WRONGDOMAINPEM none
Use Domain %MTLSDOMAIN %MTLSDOMAINPEM require

# The proxy leads only to this machine. For the name "localhost" it asks for a login.
<Macro Forward>
  ProxyRequests on
  ProxyVia on
  AllowCONNECT 1024-65535
  <Proxy *>
    Require all denied
  </Proxy>
  <ProxyMatch "^(http://)?127\.0\.0\.1:[0-9]+(/|$)">
    Require all granted
  </ProxyMatch>
  <ProxyMatch "^(http://)?localhost:[0-9]+(/|$)">
    Use Login basic
  </ProxyMatch>
</Macro>
Listen %HOSTIP:%HTTPDPROXYPORT
<VirtualHost *:%HTTPDPROXYPORT>
  Use Forward
</VirtualHost>
Listen %HOSTIP:%HTTPDPROXYTLSPORT
<VirtualHost *:%HTTPDPROXYTLSPORT>
  Use Forward
  SSLEngine on
  SSLCertificateFile %DOMAIN1PEM
</VirtualHost>
</file>

# The user "tester" with the password "secret".
<file name="basic.users">
tester:{SHA}5en6G6MezRroT3XKqkdPOmY/BfQ=
</file>
<file name="digest.users">
tester:runtests:f811322d308ad09adaa980382515fbb5
</file>
