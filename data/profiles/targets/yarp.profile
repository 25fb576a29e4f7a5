format: 1
# YARP runs inside the runner, so it needs nothing installed.
embedded: yarp
mode: reverse
can: balancing upgrade grpc tls impatient h2c h2 http2 http2-tls checking

<deviation>
reason: it does not act on Max-Forwards
1014 the backends got 1 request
1015 the backends got 1 request
1016 request header Max-Forwards is "2"
1017 request header Max-Forwards is "1"
</deviation>

<deviation>
reason: it escapes the percent sign of an escape that it did not decode
1043 the target is "/1043/group%252Fproject"
1047 the target is "/1047/caf%25E9"
</deviation>

<deviation>
reason: it sends no Via unless it is configured to
1101 request header Via is absent
</deviation>

<deviation>
reason: it refuses bytes above 127 in a field value unless it is given an encoding for them
1077 no such request reached a backend, and the status is 400
1077 the status is 400
1124 response header X-Name is absent
1124 the status is 502
</deviation>

<deviation>
reason: it forwards fields that Connection names
1150 request header X-Private is "this hop only"
1151 request header X-One is "1"
1151 request header X-Two is "2, again"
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
reason: it does not treat Transfer-Encoding in HTTP/1.0 as faulty framing
1363 the connection is open
1364 the backend's connection stays open
</deviation>

<deviation>
reason: it accepts a plus sign in Content-Length
1423 the backends got 1 request
1423 the connection is open
1423 the status is 200
</deviation>

<deviation>
reason: it drops the name of a transfer coding that it has not decoded
1440 request header Transfer-Encoding is "chunked"
1468 response header Transfer-Encoding is "chunked"
</deviation>

<deviation>
reason: it forwards a 101 that nobody asked for
1474 the status is 101
</deviation>

<deviation>
reason: it keeps the backend's connection after a response with two different lengths
1475 the backend's connection stays open
</deviation>

<deviation>
reason: it lets an HTTP/1.0 request upgrade
1547 the status is 101
</deviation>

<deviation>
reason: it holds a head back until content follows
1700 "content-sent" came before "head-received"
1701 "content-sent" came before "head-received"
1702 "content-sent" came before "head-received"
1703 "content-sent" came before "head-received"
1704 "content-sent" came before "head-received"
1705 "content-sent" came before "head-received"
</deviation>

<deviation>
reason: it decodes the path and escapes it anew, which changes escaped delimiters
1950 the target is "/1950/%252F/a%252F"
1950 the target is "/1950/a%252Fb"
1950 the target is "/1950/a;b=c&d+e@f:g"
1958 the target is "/1958/a%252Fb?b=2&a=%26"
1959 the target is "/1959/a%252Fb"
1959 the target is "/1959/a;b=c&d+e@f:g"
1965 the target is "/1965/a%252Fb%3Fc%20d/caf%C3%A9"
1968 the target is "/1968/a%252Fb%3Fc%20d/caf%C3%A9"
</deviation>

<deviation>
reason: it accepts an HTTP/2 preface without SETTINGS
3003 the backends got 2 requests
3003 the connection goes on
</deviation>

<deviation>
reason: it accepts a pseudo-field with an invalid value
3204 the backends got 2 requests
3204 the status is 200
</deviation>

<deviation>
reason: it accepts an HTTP/2 field with a forbidden character
3215 the backends got 2 requests
3215 the status is 200
3216 the backends got 2 requests
3216 the status is 200
3217 the backends got 2 requests
3217 the status is 200
3249 the status is 200
</deviation>

<deviation>
reason: it accepts connection-specific fields in an HTTP/2 request
3230 the backends got 2 requests
3230 the status is 200
3231 the backends got 2 requests
3231 the status is 200
3232 the backends got 2 requests
3232 the status is 200
3233 the backends got 2 requests
3233 the status is 200
</deviation>

<deviation>
reason: it does not reject an HTTP/2 request whose content-length is invalid or wrong
3245 the backends got 1 whole request for /bad
3245 the status is 200
</deviation>

<deviation>
reason: it fails on unknown frames from a backend
3331 the response is a 502 with other content
3331 the status is 502
</deviation>

<deviation>
reason: it does not turn a malformed HTTP/2 response into an error
3371 the response is a complete 200
3372 the response is a complete 200
</deviation>

<deviation>
reason: it holds back the header section of a gRPC response until a message follows
3414 "second" came before "seen"
</deviation>

<deviation>
reason: it decodes escaped delimiters in the path
5003 the target differs, and ends in "'b;c"
</deviation>

<deviation>
reason: it sometimes fails to pass on the last bytes of a tunnel that the client half-closed
1834 the tunnel's content at the backend *
</deviation>
