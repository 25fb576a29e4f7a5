format: 1
program: h2o
package: h2o
override: H2O
version: (?<=version\s)[\d.]+ %PROGRAM --version
mode: reverse
# Release 2.2 forwards to one backend, and only in HTTP/1.1.
can: upgrade tls impatient http2 http2-tls
together: tls impatient http2
ports: TARGETPORT
ready: log is ready to serve requests
drain: signal TERM

<command>
%PROGRAM -c %DIR/h2o.conf
</command>

<file name="h2o.conf">
num-threads: 1
%if ROOT
user: %NOBODY
%endif
proxy.preserve-host: ON
proxy.websocket: ON
%place global
hosts:
%for SETUP in SETUPS
  "127.0.0.1:%TARGETPORT":
    listen:
      host: 127.0.0.1
      port: %TARGETPORT
    %if TLS
      ssl:
        certificate-file: "%PEMFILE"
        key-file: "%PEMFILE"
        ocsp-update-interval: 0
    %endif
    %if IMPATIENT
    proxy.timeout.io: 300
    %endif
    %place server
    paths:
      /:
    %place route
    %for BACKEND in BACKENDS
        %if INDEX = 1
        proxy.reverse.url: http://%BACKEND/
        %endif
    %endfor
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
reason: it takes a target in absolute form for a path
1056 the target is "/http://127.0.0.1:*/1056/page?x=1"
1058 the target is "/http://127.0.0.1:*?test=1058"
5003 the target differs, and ends in "/http://127.0.0.1:*/5003/a%27b%3Bc"
</deviation>

<deviation>
reason: it keeps the Host of the client when the target names another
1057 request header Host is "localhost:*"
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
reason: it sends interim responses to an HTTP/1.0 client
1360 the interim responses are 100
</deviation>

<deviation>
reason: it does not treat Transfer-Encoding in HTTP/1.0 as faulty framing
1363 the connection is open
1364 the backend's connection stays open
</deviation>

<deviation>
reason: it accepts a request whose Host is missing, repeated or invalid
1390 the backends got 1 request
1390 the status is 200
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
reason: it forwards field lines that start with white space
1397 the backends got 1 request
1397 the request is malformed: a field name is not a token
1451 the response is malformed: a field name is not a token
</deviation>

<deviation>
reason: it uses one of two different lengths of a request
1420 the backends got 1 request
1420 the connection is open
1420 the status is 200
</deviation>

<deviation>
reason: it keeps the connection open after a request with both framing fields
1433 the connection is open
</deviation>

<deviation>
reason: it accepts a chunk size with a 0x prefix
1445 the backends got 1 whole request
1445 the status is 200
</deviation>

<deviation>
reason: it accepts a bare LF in a chunk extension
1446 the backends got 1 whole request
1446 the status is 200
</deviation>

<deviation>
reason: it lets Content-Length override the chunks of a response
1466 the response body is "hel"
1467 the response is cut short
</deviation>

<deviation>
reason: it forwards a 101 that nobody asked for
1474 the status is 101
</deviation>

<deviation>
reason: it ends a response normally although the backend broke it off
1498 the response is a complete 200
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
reason: it completes a chunked response that the backend cut short
1762 the response is a complete 200
</deviation>

<deviation>
reason: it misses an upgrade whose fields end in white space
1806 the status is 200
1806 the tunnel's content at the backend is ""
1806 the tunnel's content is ""
</deviation>

<deviation>
reason: it accepts an HTTP/2 preface without SETTINGS
3003 the backends got 2 requests
3003 the connection goes on
</deviation>

<deviation>
reason: it does not signal a smaller HPACK table when it is asked for one
3143 the response is malformed: a field block cannot be decoded: it does not start by shrinking the table to the 0 bytes allowed
3144 the response is malformed: a field block cannot be decoded: it does not start by shrinking the table to the 100 bytes allowed
3145 the response is malformed: a field block cannot be decoded: it does not start by shrinking the table to the 0 bytes allowed
</deviation>

<deviation>
reason: it lets a setting make a window overflow
3161 the stream is not reset
</deviation>

<deviation>
reason: it accepts missing, repeated or misplaced pseudo-fields
3197 the status is 200
3212 the backends got 2 requests
3212 the status is 200
</deviation>

<deviation>
reason: it accepts a pseudo-field with an invalid value
3201 the backends got 2 requests
3201 the status is 200
3202 the backends got 2 requests
3202 the status is 200
3203 the status is 200
3204 the backends got 2 requests
3204 the request is malformed: the request line is not three words with one space between them
3206 the backends got 2 requests
3206 the request is malformed: the request line is not three words with one space between them
3207 the backends got 2 requests
3207 the request is malformed: the method is not a token
3208 the backends got 2 requests
3208 the status is 200
3210 the backends got 2 requests
3210 the status is 200
3211 the backends got 2 requests
3211 the status is 200
</deviation>

<deviation>
reason: it accepts connection-specific fields in an HTTP/2 request
3230 the backends got 2 requests
3230 the status is 200
3231 the backends got 2 requests
3231 the status is 200
</deviation>

<deviation>
reason: it does not reject an HTTP/2 request whose content-length is invalid or wrong
3238 the backends got 1 whole request for /bad
3238 the status is 200
</deviation>

<deviation>
reason: it merges trailers into the header section
3275 request header x-sum is "5"
</deviation>

<deviation>
reason: it ignores Expect: 100-continue in HTTP/2
3278 there is no interim response
</deviation>

<deviation>
reason: it passes connection-specific fields between HTTP/1.1 and HTTP/2
3288 the response is malformed: it has the connection-specific field proxy-connection
</deviation>

<deviation>
reason: it does not remove folding or outer white space when it translates a field to HTTP/2
3294 the response is malformed: a field value starts or ends with white space
3295 the response is malformed: a field name is not a token
</deviation>

<deviation>
reason: it gives an HTTP/2 client no error for a 101 that nobody asked for
3301 the response is malformed: HTTP/2 has no status 101
</deviation>

<deviation>
reason: it passes on a response that was cut short as a whole one
3303 the response is a complete 200
3307 the response is a complete 200
</deviation>

<deviation>
reason: it sometimes keeps the connection of an HTTP/1.0 client open after content without a length
5002 the response is cut short
5002 the client waited in vain for a whole response
</deviation>
