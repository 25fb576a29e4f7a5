format: 1
program: privoxy
package: privoxy
override: PRIVOXY
version: (?<=version\s)[\d.]+ %PROGRAM --version
mode: forward
can: connect impatient
ports: TARGETPORT
find: TEMPLATES /etc/privoxy/templates /usr/local/etc/privoxy/templates /opt/homebrew/etc/privoxy/templates

<command>
%PROGRAM --no-daemon %DIR/privoxy.conf
</command>

<file name="privoxy.conf">
listen-address 127.0.0.1:%TARGETPORT
confdir %DIR
%if TEMPLATES
templdir %TEMPLATES
%endif
# There are no action files, so nothing is filtered or blocked.
keep-alive-timeout 120
tolerate-pipelining 1
debug 8192
%place global
%if IMPATIENT
socket-timeout 1
%endif
</file>

<deviation>
reason: it refuses a method that it does not know
1010 the status is 400
</deviation>

<deviation>
reason: it keeps the Host of the client when the target names another
1057 request header Host is "localhost:*"
1582 request header Host is "127.0.0.1:*"
1585 the backends got 1 request
1585 the request is malformed: it has more than one Host
</deviation>

<deviation>
reason: it refuses an absolute target that has a query and no path
1058 no such request reached a backend, and the status is 400
1058 the status is 400
</deviation>

<deviation>
reason: it drops a field line that repeats an earlier one
1072 request header X-Vote is "yes"
1082 request header X-Filler is "f"
5006 request header X-Twice is "same"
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
5000 response header X-Hop is "one"
5001 response header X-Hop is "one"
</deviation>

<deviation>
reason: it forwards the connection options that it received
1153 request header Connection is "x-client-option"
1167 response header Connection is "x-backend-option"
</deviation>

<deviation>
reason: it forwards the TE field of the client
1160 request header TE is "deflate;q=0.3"
</deviation>

<deviation>
reason: it forwards a trailer field that Connection names
1169 response trailer X-Private is "this hop only"
</deviation>

<deviation>
reason: it cannot read a request with trailer fields
1170 the status is 400
1249 the status is 400
</deviation>

<deviation>
reason: it passes on a 407 without its challenge
1202 response header Proxy-Authenticate is absent
</deviation>

<deviation>
reason: it forwards bytes that follow the end of a response
1216 the connection is carrying stray bytes
1217 the connection is carrying stray bytes
1472 the connection is carrying stray bytes
1473 response header X-Forged is "yes"
</deviation>

<deviation>
reason: it refuses a chunked request of 4 MB
1243 the status is 400
</deviation>

<deviation>
reason: it reads the name of a transfer coding in lower case only
1290 the client waited in vain for the connection to close or to answer another request
1290 the connection is silent
</deviation>

<deviation>
reason: it cuts a chunked response short when a line end arrives in two pieces
1292 the response is cut short
</deviation>

<deviation>
reason: it finds the close option only when that stands alone
1313 the connection is open
</deviation>

<deviation>
reason: it does not ignore an empty line before a request
1334 no such request reached a backend
1334 there is no response
</deviation>

<deviation>
reason: it copies the HTTP version of the message that it received
1352 the response version is "HTTP/1.0"
</deviation>

<deviation>
reason: it keeps the connection of an HTTP/1.0 client alive
1358 the connection is open
</deviation>

<deviation>
reason: it does not treat Transfer-Encoding in HTTP/1.0 as faulty framing
1363 the connection is open
1363 the request is malformed: it has Transfer-Encoding in HTTP/1.0
1364 the response is malformed: it has Transfer-Encoding in HTTP/1.0
</deviation>

<deviation>
reason: it sends chunks to a backend that speaks HTTP/1.0
1365 request header Transfer-Encoding is "chunked"
</deviation>

<deviation>
reason: it holds back a 100 until the content has come
1370 the client waited in vain for a header section
1370 the request is cut short
1370 there is no interim response
1370 there is no response
1548 the client waited in vain for a header section
1548 there is no interim response
1548 there is no response
</deviation>

<deviation>
reason: it accepts white space before the colon of a field
1395 the backends got 1 request
1395 the status is 200
1396 the backends got 1 request
1396 the request is malformed: it has both Transfer-Encoding and Content-Length
</deviation>

<deviation>
reason: it neither refuses nor replaces CR or NUL in a field value
1399 request header X-Value is "one"
1400 the client waited in vain for a whole response
1400 there is no response
1453 response header X-Value is "one"
1454 the client waited in vain for a whole response
</deviation>

<deviation>
reason: it does not refuse a request with an invalid Content-Length
1420 the backends got 1 request
1420 the connection is open
1420 the request is malformed: it has more than one Content-Length
1421 the backends got 1 request
1421 the connection is open
1421 the request is malformed: its Content-Length is not a number
1422 the backends got 1 request
1422 the connection is open
1422 the request is malformed: its Content-Length is not a number
1423 the backends got 1 request
1423 the connection is open
1423 the request is malformed: its Content-Length is not a number
1424 the backends got 1 request
1424 the connection is open
1424 the request is malformed: its Content-Length is not a number
1425 the backends got 1 request
1425 the connection is open
1425 the request is malformed: its Content-Length is not a number
1426 the backends got 1 request
1426 the status is 200
1429 the backends got 1 request
1429 the request is malformed: its Content-Length is not a number
</deviation>

<deviation>
reason: it forwards Content-Length together with Transfer-Encoding
1430 the backends got 1 request
1430 the request is malformed: it has both Transfer-Encoding and Content-Length
1431 the backends got 1 request
1431 the request is malformed: it has both Transfer-Encoding and Content-Length
1432 the backends got 1 request
1432 the request is malformed: it has both Transfer-Encoding and Content-Length
1433 the backends got 1 request
1433 the connection is open
1433 the request is malformed: it has both Transfer-Encoding and Content-Length
1466 the response is malformed: it has both Transfer-Encoding and Content-Length
1467 the response is malformed: it has both Transfer-Encoding and Content-Length
</deviation>

<deviation>
reason: it accepts a request whose transfer codings do not end in one chunked
1434 the backends got 1 request
1434 the connection is open
1434 the request is malformed: its last transfer coding is not chunked
1435 the backends got 1 request
1435 the connection is open
1435 the request is malformed: its last transfer coding is not chunked
1436 the backends got 1 request
1436 the connection is open
1436 the request is malformed: its last transfer coding is not chunked
1437 the backends got 1 request
1437 the connection is open
1437 the request is malformed: its last transfer coding is not chunked
1438 the backends got 1 request
1438 the connection is open
1438 the request is malformed: it has both Transfer-Encoding and Content-Length
1439 the request is malformed: it is chunked more than once
</deviation>

<deviation>
reason: it does not stop at a chunk that cannot be decoded
1442 the client waited in vain for a whole response
</deviation>

<deviation>
reason: it accepts a chunk size with a 0x prefix
1445 the request is malformed: a chunk size is not valid
</deviation>

<deviation>
reason: it accepts a bare LF in a chunk extension
1446 the request is malformed: a line ends with a bare LF
</deviation>

<deviation>
reason: it forwards a bare CR outside the header fields
1447 the request is malformed: a line holds a bare CR
1477 the response is malformed: a line holds a bare CR
</deviation>

<deviation>
reason: it forwards a response with an invalid Content-Length
1460 the response is malformed: it has more than one Content-Length
1461 the response is malformed: its Content-Length is not a number
1462 the response is malformed: its Content-Length is not a number
1463 the response is malformed: its Content-Length is not a number
1464 the response is malformed: it has more than one Content-Length
</deviation>

<deviation>
reason: it leaves the client waiting when a chunked response is broken off
1471 the client waited in vain for a whole response
1498 the client waited in vain for a whole response
1499 the client waited in vain for a whole response
</deviation>

<deviation>
reason: it forwards a 101 that nobody asked for
1474 the status is 101
</deviation>

<deviation>
reason: it forwards a response with two Content-Length lines
1475 the response is malformed: it has more than one Content-Length
</deviation>

<deviation>
reason: it passes on a 101, but then relays nothing
1542 the client waited in vain for the bytes of the tunnel
1542 the tunnel's content at the backend is ""
1542 the tunnel's content is ""
1544 the client waited in vain for the bytes of the tunnel
1544 the tunnel's content at the backend is ""
1544 the tunnel's content is ""
</deviation>

<deviation>
reason: it lets an HTTP/1.0 request upgrade
1547 the status is 101
</deviation>

<deviation>
reason: it mishandles a target whose path is empty
1583 the target is "/"
</deviation>

<deviation>
reason: it takes the rest of a refused upload for a request
1744 the response is a 400 that is not JSON
</deviation>

<deviation>
reason: it refuses a chunked request that exceeds its buffer
1751 no such request reached a backend, and the status is 400
1751 the status is 400
</deviation>

<deviation>
reason: it keeps the client waiting when a backend closes between chunks
1762 the client waited in vain for a whole response
1899 the client waited in vain for a whole response in the traffic
</deviation>

<deviation>
reason: it collapses white space inside a field value
5005 response header X-Spaced is "a b c"
</deviation>

<deviation>
reason: it leaves an OPTIONS with large content unanswered
5009 a valid request is not forwarded: there is no response
5009 the client waited in vain for a whole response
</deviation>
