# nghttpx, which turns HTTP/2 into HTTP/1.1 for a slot's http mock.
format: 1
program: nghttpx
package: nghttp2-proxy
override: NGHTTPX
ports: HTTP2PORT HTTP2TLSPORT

# The mock's transcript is complete when its connections have ended, so idle ones are closed at once.
<command>
%PROGRAM --conf=/dev/null --single-process --single-thread --no-ocsp --log-level=WARN
--frontend=%HOSTIP,%HTTP2PORT;no-tls --frontend=%HOSTIP,%HTTP2TLSPORT
--backend=%HOSTIP,%HTTPPORT --backend-keep-alive-timeout=10ms
%CERTIFICATE %CERTIFICATE
</command>

# Reading the system's roots would be most of its start-up.
<setenv>
SSL_CERT_FILE=/dev/null
</setenv>
