format: 1
program: lighttpd
package: lighttpd-mod-openssl
override: LIGHTTPD
version: (?<=lighttpd/)[\d.]+ %PROGRAM -v
mode: reverse
# Its shortest time-out takes two to three seconds, so it cannot be impatient.
can: balancing upgrade tls http2 http2-tls
together: tls http2
ports: TARGETPORT
ready: log server started
reload: signal USR1
reloaded: server started
drain: signal INT

<command>
%PROGRAM -D -f %DIR/lighttpd.conf
</command>

<file name="lighttpd.conf">
server.modules = ("mod_setenv", "mod_rewrite", "mod_proxy", "mod_openssl")
server.document-root = "%DIR"
server.upload-dirs = ("%DIR")
server.bind = "127.0.0.1"
server.port = %TARGETPORT
# A reload does not wait for the requests under way.
server.feature-flags = ("server.graceful-restart-bg" => "enable")
proxy.balance = "round-robin"
proxy.header = ("upgrade" => "enable")
%place global
%for SETUP in SETUPS
$SERVER["socket"] == "127.0.0.1:%TARGETPORT" {
    %if TLS
    ssl.engine = "enable"
    ssl.pemfile = "%PEMFILE"
    %endif
    %place server
    proxy.server = ("" => (
    %for BACKEND in BACKENDS
        ("host" => "%BACKEND_HOST", "port" => %BACKEND_PORT, "disable-time" => 0),
    %endfor
    ))
}
%endfor
</file>

<deviation>
reason: it does not act on Max-Forwards
1014 the backends got 1 request
1015 the backends got 1 request
1016 request header Max-Forwards is "2"
1017 request header Max-Forwards is "1"
</deviation>

<deviation>
reason: it decodes an escaped slash in the path
1043 the target is "/1043/group/project"
</deviation>

<deviation>
reason: it merges empty path segments
1051 the target is "/1051/a/b"
</deviation>

<deviation>
reason: it refuses an absolute target that has a query and no path
1058 no such request reached a backend, and the status is 400
1058 the status is 400
</deviation>

<deviation>
reason: it forwards fields that Connection names
1150 request header X-Private is "this hop only"
1151 request header X-One is "1"
1151 request header X-Two is "2, again"
1152 request header X-One is "1"
1152 request header X-Two is "2"
1158 request header Keep-Alive is "timeout=4321"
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
reason: it moves a response's trailer fields into the header section, with a stray CR
1169 the response is malformed: a line holds a bare CR
1291 the connection is carrying stray bytes
1291 the response is malformed: a line holds a bare CR
1293 the response is malformed: a line holds a bare CR
1477 the response is malformed: a line holds a bare CR
</deviation>

<deviation>
reason: it does not ignore an empty line before a request
1334 no such request reached a backend, and the status is 400
1334 the status is 400
</deviation>

<deviation>
reason: it accepts a request whose Host is missing, repeated or invalid
1392 the backends got 1 request
1392 the status is 200
</deviation>

<deviation>
reason: it accepts a bare LF in a chunk extension
versions: < 1.4.79
1446 the backends got 1 whole request
1446 the status is 200
</deviation>

<deviation>
reason: it drops the continuation of a folded response field
1451 response header X-Folded is "one"
</deviation>

<deviation>
reason: it forwards field lines that start with white space
1452 the response is malformed: a field line starts with white space
</deviation>

<deviation>
reason: it neither refuses nor replaces CR or NUL in a field value
1453 the response is malformed: a line holds a bare CR
1454 the response is malformed: a field value holds NUL
</deviation>

<deviation>
reason: it uses one of two different lengths of a response
1460 the status is 200
</deviation>

<deviation>
reason: it forwards a response with an invalid Content-Length
1461 the response is malformed: its Content-Length is not a number
1462 the response is malformed: its Content-Length is not a number
1463 the response is malformed: its Content-Length is not a number
</deviation>

<deviation>
reason: it drops the name of a transfer coding that it did not decode
1468 response header Transfer-Encoding is absent
</deviation>

<deviation>
reason: it ends a response normally although the backend broke it off
1469 the response is a complete 200
1470 the response is a complete 200
1471 the response is a complete 200
1498 the response is a complete 200
1499 the response is a complete 200
1500 the response is a complete 200
</deviation>

<deviation>
reason: it forwards a 101 that nobody asked for
1474 the status is 101
</deviation>

<deviation>
reason: it reads a whole response before it forwards any of it
1700 "content-sent" came before "head-received"
1701 "content-sent" came before "head-received"
1702 "content-sent" came before "head-received"
1703 "content-sent" came before "head-received"
1704 "content-sent" came before "head-received"
1705 "content-sent" came before "head-received"
1706 "second-sent" came before "first-received"
1707 "second-sent" came before "first-received"
1708 "second-sent" came before "first-received"
1709 "second-sent" came before "first-received"
1710 "second-sent" came before "first-received"
1711 "second-sent" came before "first-received"
1712 "second-sent" came before "first-received"
1713 "second-sent" came before "first-received"
1714 "second-sent" came before "first-received"
1715 "second-sent" came before "first-received"
1716 "second-sent" came before "first-received"
1717 "second-sent" came before "first-received"
1718 "second-sent" came before "first-received"
1719 "second-sent" came before "first-received"
1720 "second-sent" came before "first-received"
1721 "second-sent" came before "first-received"
1723 "ended" came before "fourth-received"
1724 "ended" came before "last-received"
1736 "ended" came before "head-received"
</deviation>

<deviation>
reason: it goes on reading a response for a client that has closed
1753 the backend's connection stays open
1755 the backend's connection stays open
1756 the backend's connection stays open
1757 the backend's connection stays open
</deviation>

<deviation>
reason: it completes a chunked response that the backend cut short
1762 the response is a complete 200
1763 the response is a complete 200
1862 the response is a complete 200
</deviation>

<deviation>
reason: it sometimes fails to pass on the last bytes of a tunnel that the client half-closed
1834 the client waited in vain for the connection to close
1834 the tunnel's content at the backend has * bytes, and differs from the expected 1048576 at offset *
1834 the tunnel's content at the backend is ""
</deviation>

<deviation>
reason: it decodes escaped slashes and merges empty path segments
1950 the target is "/1950/a/"
1950 the target is "/1950/a/b"
1951 the target is "/1951/a/b"
1951 the target is "/1951/a/b/"
1951 the target is "/1951/https:/other.example/a"
1958 the target is "/1958/a/b?b=2&a=%26"
1959 the target is "/1959/a/b"
1961 the target is "/1961/a/b"
1961 the target is "/1961/https:/other.example/a"
1965 the target is "/1965/a/b%3Fc%20d/caf%C3%A9"
1966 the target is "/1966/a/b;v=1,2/c:d@e+f/"
1968 the target is "/1968/a/b%3Fc%20d/caf%C3%A9"
1969 the target is "/1969/a/b;v=1,2/c:d@e+f/"
</deviation>

<deviation>
reason: it accepts an HTTP/2 preface without SETTINGS
3003 the backends got 2 requests
3003 the connection goes on
</deviation>

<deviation>
reason: it does not treat a frame of a wrong size or padding as the error that it is
versions: < 1.4.79
3015 the connection goes on
</deviation>

<deviation>
reason: it does not signal a smaller HPACK table when it is asked for one
3143 the response is malformed: a field block cannot be decoded: it does not start by shrinking the table to the 0 bytes allowed
3144 the response is malformed: a field block cannot be decoded: it does not start by shrinking the table to the 100 bytes allowed
3145 the response is malformed: a field block cannot be decoded: it does not start by shrinking the table to the 0 bytes allowed
</deviation>

<deviation>
reason: it does not finish a response through a small window
3170 the client waited in vain for a whole response
3170 the response is cut short
</deviation>

<deviation>
reason: it accepts a pseudo-field with an invalid value
3204 the backends got 2 requests
3204 the status is 200
3208 the backends got 2 requests
3208 the status is 200
</deviation>

<deviation>
reason: it accepts missing, repeated or misplaced pseudo-fields
3213 the backends got 2 requests
3213 the status is 200
</deviation>

<deviation>
reason: it accepts connection-specific fields in an HTTP/2 request
3230 the backends got 2 requests
3230 the status is 200
3231 the backends got 2 requests
3231 the status is 200
</deviation>

<deviation>
reason: it accepts an HTTP/2 field with a forbidden character
versions: > 1.4.69
3249 the status is 200
</deviation>

<deviation>
reason: it refuses a GET that is ended by an empty DATA frame
versions: > 1.4.69
3272 no such request reached a backend, and the status is 400
3272 the backends got 0 whole requests for /3272/ok
3272 the status is 400
</deviation>

<deviation>
reason: it passes connection-specific fields between HTTP/1.1 and HTTP/2
3286 the response is malformed: it has the connection-specific field keep-alive
3287 the response is malformed: it has the connection-specific field keep-alive
3288 the response is malformed: it has the connection-specific field proxy-connection
</deviation>

<deviation>
reason: it does not remove folding or outer white space when it translates a field to HTTP/2
3294 the response is malformed: a field value starts or ends with white space
3295 response header x-folded is "one"
</deviation>

<deviation>
reason: it mishandles 103 (Early Hints) when one side is HTTP/2
versions: < 1.4.79
3300 the response is malformed: a field name has upper case
</deviation>

<deviation>
reason: it gives an HTTP/2 client no error for a 101 that nobody asked for
3301 the response is malformed: HTTP/2 has no status 101
</deviation>

<deviation>
reason: it garbles trailers on their way to an HTTP/2 client
3302 the response is malformed: a field value holds NUL, CR or LF
</deviation>

<deviation>
reason: it passes on a response that was cut short as a whole one
3303 the response is a complete 200
3307 the response is a complete 200
</deviation>
