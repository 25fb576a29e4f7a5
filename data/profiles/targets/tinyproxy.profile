format: 1
program: tinyproxy
package: tinyproxy-bin
override: TINYPROXY
version: [\d.]{3,} %PROGRAM -v
mode: forward
can: connect
ports: TARGETPORT

<command>
%PROGRAM -d -c %DIR/tinyproxy.conf
</command>

<file name="tinyproxy.conf">
Listen 127.0.0.1
Port %TARGETPORT
Allow 127.0.0.1
Timeout 120
LogLevel Warning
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
reason: it mishandles a target whose path is empty
1058 the target is "/"
1583 the target is "/"
</deviation>

<deviation>
reason: it keeps only the first of several field lines with one name
1071 request header X-Step is "zulu"
1072 request header X-Vote is "yes"
1082 request header X-Filler is "f"
1121 response header X-Step is "zulu"
1122 response header Set-Cookie is "b=2; Expires=Fri, 01 Jan 2100 00:00:00 GMT"
1127 response header X-Filler is "f"
1138 response header WWW-Authenticate is "Bearer realm="api""
1437 the backends got 1 request
1437 the status is 200
</deviation>

<deviation>
reason: it forwards fields that Connection names
1152 request header X-Two is "2"
1165 response header X-Three is "3"
</deviation>

<deviation>
reason: it drops the content of a request whose Connection names Content-Length
1156 the request body is ""
</deviation>

<deviation>
reason: it forwards a trailer field that Connection names
1169 response trailer X-Private is "this hop only"
</deviation>

<deviation>
reason: it cannot read a request with trailer fields
1170 the client waited in vain for a whole response
1170 the request is cut short
1170 there is no response
1249 the client waited in vain for a whole response
1249 the request is cut short
1249 there is no response
1251 the client waited in vain for a whole response
1448 the client waited in vain for a whole response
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
reason: it reads the name of a transfer coding in lower case only
1248 the client waited in vain for a whole response
1248 the request is cut short
1248 there is no response
</deviation>

<deviation>
reason: it copies the HTTP version of the message that it received
1352 the response version is "HTTP/1.0"
1353 the request version is "HTTP/1.7"
</deviation>

<deviation>
reason: it does not treat Transfer-Encoding in HTTP/1.0 as faulty framing
1363 the request is malformed: it has Transfer-Encoding in HTTP/1.0
1364 the backend's connection stays open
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
1395 the request is malformed: a field name has white space before its colon
1396 the backends got 1 request
1396 the request is malformed: a field name has white space before its colon
1450 the response is malformed: a field name has white space before its colon
</deviation>

<deviation>
reason: it forwards field lines that start with white space
1397 the backends got 1 request
1397 the request is malformed: a field line starts with white space
1398 the backends got 1 request
1398 the request is malformed: a field line starts with white space
1451 the response is malformed: a field line starts with white space
1452 the response is malformed: a field line starts with white space
</deviation>

<deviation>
reason: it neither refuses nor replaces CR or NUL in a field value
1399 the backends got 1 request
1399 the request is malformed: a line holds a bare CR
1400 request header X-Value is "one"
1453 the response is malformed: a line holds a bare CR
1454 response header X-Value is "one"
</deviation>

<deviation>
reason: it forwards a bare CR outside the header fields
1413 the backends got 1 request
1413 the request is malformed: a line holds a bare CR
1447 the request is malformed: a line holds a bare CR
1476 the response is malformed: a line holds a bare CR
1477 the response is malformed: a line holds a bare CR
</deviation>

<deviation>
reason: it does not refuse a request with an invalid Content-Length
1420 the backends got 1 request
1420 the status is 200
1421 the backends got 1 request
1421 the request is malformed: its Content-Length is not a number
1422 the backends got 1 request
1422 the request is malformed: its Content-Length is not a number
1423 the backends got 1 request
1423 the request is malformed: its Content-Length is not a number
1424 the backends got 1 request
1424 the request is malformed: its Content-Length is not a number
1425 the backends got 1 request
1425 the request is malformed: its Content-Length is not a number
1426 the backends got 1 request
1426 the request is malformed: its Content-Length is not a number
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
1433 the request is malformed: it has both Transfer-Encoding and Content-Length
1466 the response is malformed: it has both Transfer-Encoding and Content-Length
1467 the response is malformed: it has both Transfer-Encoding and Content-Length
</deviation>

<deviation>
reason: it accepts a request whose transfer codings do not end in one chunked
1434 the backends got 1 request
1434 the request is malformed: its last transfer coding is not chunked
1435 the backends got 1 request
1435 the request is malformed: its last transfer coding is not chunked
1436 the backends got 1 request
1436 the request is malformed: its last transfer coding is not chunked
1438 the backends got 1 request
1438 the request is malformed: it has both Transfer-Encoding and Content-Length
1439 the request is malformed: it is chunked more than once
</deviation>

<deviation>
reason: it does not find chunked in a list of transfer codings
1440 the client waited in vain for a whole response
1440 the request is cut short
</deviation>

<deviation>
reason: it does not stop at a chunk that cannot be decoded
1441 the request is malformed: a chunk size is not valid
1442 the client waited in vain for a whole response
1442 the request is malformed: a chunk size is not valid
1443 the request is malformed: a chunk is longer than its size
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
reason: it forwards a response with an invalid Content-Length
1460 the status is 200
1461 the response is malformed: its Content-Length is not a number
1462 the response is malformed: its Content-Length is not a number
1463 the response is malformed: its Content-Length is not a number
</deviation>

<deviation>
reason: it forwards a 101 that nobody asked for
1474 the status is 101
</deviation>

<deviation>
reason: it opens a tunnel for a port with letters after its digits
1566 the status is 200
</deviation>

<deviation>
reason: it keeps only the first of repeated fields
1971 request header X-Tag is "one"
</deviation>

<deviation>
reason: after an interim response, it forwards fields that Connection names
5001 response header X-Hop is "one"
</deviation>

<deviation>
reason: it keeps only the first line of a repeated field
5006 request header X-Twice is "same"
</deviation>
