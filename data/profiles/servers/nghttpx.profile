# nghttpx in front of the httpd fixture.
format: 1
program: nghttpx
package: nghttp2-proxy
override: NGHTTPX
ports: NGHTTPXPORT NGHTTPXTLSPORT
probe: QUIC nghttp3/ %PROGRAM --version
reload: signal HUP
reloaded: Graceful shutdown commencing

<command>
%PROGRAM --conf=%DIR/nghttpx.conf
</command>

# Reading the system's roots would be most of its start-up.
<setenv>
SSL_CERT_FILE=/dev/null
</setenv>

<file name="nghttpx.conf">
frontend=%HOSTIP,%NGHTTPXPORT;no-tls
frontend=%HOSTIP,%NGHTTPXTLSPORT
%if QUIC
frontend=%HOSTIP,%NGHTTPXTLSPORT;quic
no-quic-bpf=yes
%endif
backend=%HOSTIP,%HTTPDPORT
backend-connections-per-host=1000
no-ocsp=yes
private-key-file=%DOMAIN1PEM
certificate-file=%DOMAIN1PEM
subcert=%DOMAIN2PEM:%DOMAIN2PEM
subcert=%EXPIREDDOMAINPEM:%EXPIREDDOMAINPEM
</file>
