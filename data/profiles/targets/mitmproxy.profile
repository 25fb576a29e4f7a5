format: 1
program: mitmdump
package: mitmproxy
override: MITMDUMP
version: (?<=Mitmproxy:\s)[\d.]+ %PROGRAM --version
mode: forward
can: connect
ports: TARGETPORT

<command>
%PROGRAM --listen-host 127.0.0.1 --listen-port %TARGETPORT --set confdir=%DIR
    --set flow_detail=0 --set termlog_verbosity=warn
    # Tunnels are relayed, not intercepted.
    --ignore-hosts .
%place global
</command>

<deviation>
reason: it does not act on Max-Forwards
1014 the backends got 1 request
1015 the backends got 1 request
1016 request header Max-Forwards is "2"
1017 request header Max-Forwards is "1"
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
reason: it forwards fields that Connection names
1150 request header X-Private is "this hop only"
1151 request header X-One is "1"
1151 request header X-Two is "2" and "again"
1152 request header X-One is "1"
1152 request header X-Two is "2"
1158 request header Keep-Alive is "timeout=4321"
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
reason: it cannot read a response with trailer fields
1169 the client waited in vain for a whole response
1169 there is no response
1291 the client waited in vain for a whole response
1291 the connection was not probed
1291 there is no response
1293 the client waited in vain for a whole response
1293 there is no response
</deviation>

<deviation>
reason: it cannot read a request with trailer fields
1170 the client waited in vain for a whole response
1170 there is no response
1249 the client waited in vain for a whole response
1249 there is no response
1251 the client waited in vain for a whole response
</deviation>

<deviation>
reason: it sends its error page in answer to HEAD
1218 the connection is carrying stray bytes
</deviation>

<deviation>
reason: it refuses a Content-Length with leading zeros
versions: > 8.1.1
1256 no such request reached a backend, and the status is 400
1256 the status is 400
</deviation>

<deviation>
reason: it does not ignore an empty line before a request
1334 no such request reached a backend
1334 the client waited in vain for a whole response
1334 there is no response
1336 the client waited in vain for a whole response
1336 there is no response
</deviation>

<deviation>
reason: it copies the HTTP version of the message that it received
1352 the response version is "HTTP/1.0"
1353 the request version is "HTTP/1.7"
</deviation>

<deviation>
reason: it keeps the connection of an HTTP/1.0 client alive
1358 the connection is open
</deviation>

<deviation>
reason: it sends interim responses to an HTTP/1.0 client
1360 the interim responses are 100
</deviation>

<deviation>
reason: it does not treat Transfer-Encoding in HTTP/1.0 as faulty framing
versions: < 12.2.1
1363 the request is malformed: it has Transfer-Encoding in HTTP/1.0
1364 the backend's connection stays open
1364 the response is malformed: it has Transfer-Encoding in HTTP/1.0
</deviation>

<deviation>
reason: it sends chunks to a backend that speaks HTTP/1.0
1365 request header Transfer-Encoding is "chunked"
</deviation>

<deviation>
reason: it takes an interim response for the final one
1374 the client waited in vain for a whole response
1375 the client waited in vain for a whole response
1376 the client waited in vain for a whole response
1376 there is no response
1377 the client waited in vain for a whole response
1377 there is no response
</deviation>

<deviation>
reason: it forwards field lines that start with white space
1397 the backends got 1 request
1397 the request is malformed: a field line starts with white space
1451 the response is malformed: a field line starts with white space
</deviation>

<deviation>
reason: it neither refuses nor replaces CR or NUL in a field value
1399 the backends got 1 request
1399 the request is malformed: a line holds a bare CR
1400 the backends got 1 request
1400 the request is malformed: a field value holds NUL
1453 the response is malformed: a line holds a bare CR
1454 the response is malformed: a field value holds NUL
</deviation>

<deviation>
reason: it accepts a plus sign in Content-Length
versions: < 12.2.1
1423 the backends got 1 request
1423 the request is malformed: its Content-Length is not a number
</deviation>

<deviation>
reason: it forwards a repeated Content-Length
versions: < 12.2.1
1428 the backends got 1 request
1428 the request is malformed: it has more than one Content-Length
1464 the response is malformed: it has more than one Content-Length
</deviation>

<deviation>
reason: it forwards a 101 that nobody asked for
1474 the status is 101
</deviation>

<deviation>
reason: it forwards a bare CR outside the header fields
1476 the response is malformed: a line holds a bare CR
</deviation>

<deviation>
reason: it lets an HTTP/1.0 request upgrade
1547 the status is 101
</deviation>

<deviation>
reason: it forwards OPTIONS with an empty path as /, not as *
1583 the target is "/"
</deviation>

<deviation>
reason: it forwards a request without Host
1586 the backends got 1 request
1586 the request is malformed: it has no Host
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
1719 "second-sent" came before "first-received"
1720 "second-sent" came before "first-received"
1721 "second-sent" came before "first-received"
1723 "ended" came before "fourth-received"
1724 "ended" came before "last-received"
1736 "ended" came before "head-received"
</deviation>
