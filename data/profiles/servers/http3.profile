# nghttpx, which turns HTTP/3 into HTTP/1.1 for a slot's http mock. See http2.profile for its options.
format: 1
program: nghttpx
package: nghttp2-proxy
override: NGHTTPX
ports: HTTP3PORT
probe: QUIC nghttp3/ %PROGRAM --version

<unavailable>
%if !QUIC
nghttpx is built without HTTP/3
%endif
</unavailable>

<command>
%PROGRAM --conf=/dev/null --single-process --single-thread --no-ocsp --log-level=WARN --http2-proxy
--frontend=%HOSTIP,%HTTP3PORT --frontend=%HOSTIP,%HTTP3PORT;quic --no-quic-bpf
--backend=%HOSTIP,%HTTPPORT --backend-keep-alive-timeout=10ms
%CERTIFICATE %CERTIFICATE
</command>
