format: 1
program: nghttpx
package: nghttp2-proxy
override: NGHTTPX
version: (?<=nghttp2/)[\d.]+ %PROGRAM --version
mode: reverse
can: balancing upgrade grpc tls impatient h2c h2 http2 http2-tls
# All listeners of a process share its backends, so each setup is a process of its own.
ports: TARGETPORT
reload: signal HUP
reloaded: Graceful shutdown commencing
drain: signal QUIT

<command>
%PROGRAM --conf=%DIR/nghttpx.conf
</command>

<file name="nghttpx.conf">
workers=1
no-ocsp=yes
add-x-forwarded-for=yes
%if TLS
frontend=127.0.0.1,%TARGETPORT
private-key-file=%PEMFILE
certificate-file=%PEMFILE
%else
frontend=127.0.0.1,%TARGETPORT;no-tls
%endif
%for BACKEND in BACKENDS
    %if H2C
backend=%BACKEND_HOST,%BACKEND_PORT;;proto=h2
    %else
        %if H2TLS
backend=%BACKEND_HOST,%BACKEND_PORT;;proto=h2;tls;sni=localhost
cacert=%CAFILE
        %else
backend=%BACKEND_HOST,%BACKEND_PORT
        %endif
    %endif
%endfor
# A backend that refused a connection is tried again at once.
backend-max-backoff=1ms
%if IMPATIENT
backend-read-timeout=300ms
%endif
%place global
</file>

<deviation>
reason: it does not act on Max-Forwards
1014 the backends got 1 request
1015 the backends got 1 request
1016 request header Max-Forwards is "2"
1017 request header Max-Forwards is "1"
</deviation>

<deviation>
reason: it merges empty path segments
1051 the target is "/1051/a/b"
1951 the target is "/1951/a/b"
1951 the target is "/1951/a/b/"
1951 the target is "/1951/https:/other.example/a"
1961 the target is "/1961/a/b"
1961 the target is "/1961/https:/other.example/a"
1966 the target is "/1966/a/b;v=1,2/c:d@e+f/"
1969 the target is "/1969/a/b;v=1,2/c:d@e+f/"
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
reason: it forwards the TE field of the client
1160 request header TE is "deflate;q=0.3"
</deviation>

<deviation>
reason: it forwards a trailer field that Connection names
1169 response trailer X-Private is "this hop only"
1170 request trailer X-Private is "this hop only"
</deviation>

<deviation>
reason: it sends TE without naming it in Connection
1171 request header TE is "trailers"
</deviation>

<deviation>
reason: it sends its error page in answer to HEAD
1218 the connection is carrying stray bytes
</deviation>

<deviation>
reason: it does not treat Transfer-Encoding in HTTP/1.0 as faulty framing
1363 the connection is open
1364 the backend's connection stays open
</deviation>

<deviation>
reason: it accepts a request whose Host is missing, repeated or invalid
1391 the backends got 1 request
1391 the status is 200
1392 the backends got 1 request
1392 the status is 200
1393 the backends got 1 request
1393 the status is 200
1394 the backends got 1 request
1394 the status is 200
</deviation>

<deviation>
reason: it forwards white space before the colon of a field
1395 the backends got 1 request
1395 the request is malformed: a field name has white space before its colon
1450 the response is malformed: a field name has white space before its colon
</deviation>

<deviation>
reason: it accepts a request whose transfer codings do not end in one chunked
1435 the backends got 1 request
1435 the request is malformed: its last transfer coding is not chunked
1436 the backends got 1 request
1436 the request is malformed: its last transfer coding is not chunked
</deviation>

<deviation>
reason: it forwards a 101 that nobody asked for
1474 the status is 101
</deviation>

<deviation>
reason: it answers 400 to the request that follows a declined upgrade
1546 no such request reached a backend, and the status is 400
1546 the response is a 400 that is not JSON
</deviation>

<deviation>
reason: it refuses the request that follows a declined upgrade
1842 the status is 400
1842 the tunnel's content is ""
</deviation>

<deviation>
reason: it ignores a stream with a lower number than the last
3040 the connection goes on
</deviation>

<deviation>
reason: it accepts a pseudo-field with an invalid value
3210 the backends got 2 requests
3210 the status is 200
</deviation>

<deviation>
reason: it gives an HTTP/2 client no error for a 101 that nobody asked for
3301 the response is malformed: HTTP/2 has no status 101
</deviation>

<deviation>
reason: it cannot read several extensions on a chunk
5007 a valid request is not forwarded: the status is 400
5008 a valid response is not passed on: there is no response
</deviation>
