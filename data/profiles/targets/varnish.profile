format: 1
program: varnishd
package: varnish
override: VARNISHD
version: (?<=varnish-)[\d.]+ %PROGRAM -V
mode: reverse
can: balancing upgrade impatient http2 caching checking
together: impatient caching
ports: TARGETPORT
find: ADMIN %PREFIX/bin/varnishadm /usr/bin/varnishadm
ready: log Child starts
ready: port TARGETPORT
reload: run sh %DIR/reload.sh

<command>
%PROGRAM -F -j none -n %DIR/state -T 127.0.0.1:0 -f %DIR/proxy.vcl -s malloc,64m
%for SETUP in SETUPS
    -a port%TARGETPORT=127.0.0.1:%TARGETPORT
%endfor
    -p thread_pools=1 -p thread_pool_min=50 -p vsl_space=1m -p auto_restart=off
    -p idle_send_timeout=120 -p timeout_idle=120
    # The VCL is compiled at every start, and this makes that quick.
    -p "cc_command=exec cc -O0 -pthread -fpic -shared -Wl,-x -o %o %s"
    # Its usual grace serves any response for 10 seconds after it went stale. What it keeps instead, it validates.
    -p default_grace=0 -p default_keep=3600
%if HTTP2
    -p feature=+http2
%endif
</command>

<file name="reload.sh">
# Each configuration needs a new name.
"%ADMIN" -n "%DIR/state" vcl.load "reload$$" "%DIR/proxy.vcl" && "%ADMIN" -n "%DIR/state" vcl.use "reload$$"
</file>

<file name="proxy.vcl">
vcl 4.1;
import directors;
%place global
%for SETUP in SETUPS
    %for BACKEND in BACKENDS
backend backend%INDEX-%TARGETPORT {
    .host = "%BACKEND";
        %if IMPATIENT
    .first_byte_timeout = 300ms;
        %endif
        %if CHECKING
    .probe = { .url = "/health"; .interval = 100ms; .window = 1; .threshold = 1; .initial = 1; }
        %endif
}
    %endfor
sub vcl_init {
    new backends-%TARGETPORT = directors.round_robin();
    %for BACKEND in BACKENDS
    backends-%TARGETPORT.add_backend(backend%INDEX-%TARGETPORT);
    %endfor
}
sub vcl_recv {
    if (local.socket == "port%TARGETPORT") {
        set req.backend_hint = backends-%TARGETPORT.backend();
    %place route
    %if !CACHING
        if (req.http.upgrade ~ "(?i)websocket") {
            return (pipe);
        }
        call vcl_req_host;
        return (pass);
    %endif
    }
}
%endfor
sub vcl_pipe {
    if (req.http.upgrade) {
        set bereq.http.upgrade = req.http.upgrade;
        set bereq.http.connection = req.http.connection;
    }
}
</file>

<deviation>
reason: it drops the content of a GET
1012 the request body is ""
1983 the request body is ""
1984 the request body is ""
</deviation>

<deviation>
reason: it does not act on Max-Forwards
1014 the backends got 1 request
1015 the backends got 1 request
1016 request header Max-Forwards is "2"
1017 request header Max-Forwards is "1"
</deviation>

<deviation>
reason: it closes the connection without a response when a header section is too large
1055 there is no response
1081 there is no response
</deviation>

<deviation>
reason: it cannot read a response with trailer fields
1169 the response is a 503 with other content
1169 the response is the proxy's own 503
1169 the status is 503
1291 the response is a 503 with other content
1291 the response is the proxy's own 503
1291 the status is 503
1293 response trailer X-Checksum is absent
1293 the response is a 503 with other content
1293 the status is 503
</deviation>

<deviation>
reason: it sometimes cuts a response short at trailer fields or a chunk extension, in place of the 503
1169 the response is cut short
1288 the response is cut short
1291 the response is cut short
1293 the response is cut short
</deviation>

<deviation>
reason: it cannot read a request with trailer fields
1170 the status is 503
1249 the status is 503
</deviation>

<deviation>
reason: it gives 503 for a range in a unit that it does not know
1199 response header Content-Range is absent
1199 the response is a 503 with other content
1199 the status is 503
</deviation>

<deviation>
reason: it cannot read chunk extensions
1246 the request body is ""
1246 the status is 503
1288 the response is a 503 with other content
1288 the status is 503
</deviation>

<deviation>
reason: it completes a chunked request that it could not read to the end
1258 the backends got 1 whole request
1441 the backends got 1 whole request
1442 the backends got 1 whole request
1443 the backends got 1 whole request
1444 the backends got 1 whole request
1445 the backends got 1 whole request
1446 the backends got 1 whole request
1447 the backends got 1 whole request
</deviation>

<deviation>
reason: it does not treat Transfer-Encoding in HTTP/1.0 as faulty framing
1363 the connection is open
1364 the backend's connection stays open
</deviation>

<deviation>
reason: it gives 503 for an interim response that it did not expect
1374 there is no interim response
1375 there is no interim response
1376 the response is a 503 with other content
1376 the response is the proxy's own 503
1376 the status is 503
1377 the response is a 503 with other content
1377 the status is 503
</deviation>

<deviation>
reason: it accepts a request whose Host is missing, repeated or invalid
1393 the backends got 1 request
1393 the status is 200
1394 the backends got 1 request
1394 the status is 200
</deviation>

<deviation>
reason: it accepts a request whose transfer codings do not end in one chunked
1437 the backends got 1 request
1437 the connection is open
1437 the status is 200
</deviation>

<deviation>
reason: it forwards a response with two Content-Length lines
1460 the response is malformed: it has more than one Content-Length
1464 the response is malformed: it has more than one Content-Length
1475 the response is malformed: it has more than one Content-Length
</deviation>

<deviation>
reason: it keeps the backend's connection after a response with two different lengths
1475 the backend's connection stays open
</deviation>

<deviation>
reason: it pipes the connection of an upgrade that the backend declined
1546 request header Connection is "X-Private"
</deviation>

<deviation>
reason: it lets an HTTP/1.0 request upgrade
1547 the status is 101
</deviation>

<deviation>
reason: it holds back the events of a response that is not chunked
1712 "second-sent" came before "first-received"
1713 "second-sent" came before "first-received"
1715 "second-sent" came before "first-received"
</deviation>

<deviation>
reason: it completes a chunked request that the client cut short
1761 the backends got 1 whole request
</deviation>

<deviation>
reason: it pipes the whole connection once an upgrade is offered
1845 the request is malformed: it has more than one Content-Length
</deviation>

<deviation>
reason: it repeats a POST without content when a pooled connection closes
1864 the backends got 2 requests for /pay
</deviation>

<deviation>
reason: it accepts an HTTP/2 preface without SETTINGS
3003 the backends got 2 requests
3003 the connection goes on
</deviation>

<deviation>
reason: it passes on a request that was cut short as a whole one
3013 the backends got 2 whole requests
3030 the backends got 2 whole requests
3055 the backends got 2 whole requests
3247 the backends got 1 whole request for /bad
3248 the backends got 1 whole request for /bad
3309 the backends got 1 whole request for /cut
3310 the backends got 1 whole request for /cut
3311 the backends got 1 whole request for /cut
</deviation>

<deviation>
reason: it answers a reset with a reset
3043 the client got 1 such RST_STREAM frame
</deviation>

<deviation>
reason: it does not treat a frame of a wrong size or padding as the error that it is
3064 the stream is not reset
</deviation>

<deviation>
reason: it ends the connection for a PING with ACK
3073 the backends got 0 whole requests for /3073/ok
3073 the connection was ended with PROTOCOL_ERROR
3073 there is no response
</deviation>

<deviation>
reason: it refuses or loses an HTTP/2 request with trailers
3098 the backends got 0 whole requests for /3098/ok
3098 the connection was ended with PROTOCOL_ERROR
3098 the request is cut short
3098 there is no response
3275 the connection was ended with PROTOCOL_ERROR
3275 the request body is ""
3275 there is no response
3276 the backends got 0 whole requests for /3276/ok
3276 the connection was ended with PROTOCOL_ERROR
3276 the request is cut short
3276 there is no response
3277 the connection was ended with PROTOCOL_ERROR
3277 there is no response
</deviation>

<deviation>
reason: it allows an unknown frame inside a field block
3103 the backends got 2 requests
3103 the connection goes on
</deviation>

<deviation>
reason: it accepts a field block that breaks a rule of HPACK
3135 the backends got 2 requests
3135 the connection goes on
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
reason: it does not resume when SETTINGS opens a window
3165 the client waited in vain for a whole response
3165 the response is cut short
</deviation>

<deviation>
reason: it accepts missing, repeated or misplaced pseudo-fields
3191 the backends got 2 requests
3191 the status is 200
3194 the backends got 2 requests
3194 the status is 200
3200 the backends got 2 requests
3200 the status is 200
3212 the backends got 2 requests
3212 the status is 200
</deviation>

<deviation>
reason: it accepts a pseudo-field with an invalid value
3201 the backends got 2 requests
3201 the status is 200
3202 the backends got 2 requests
3202 the status is 200
3203 the backends got 2 requests
3203 the status is 200
3208 the backends got 2 requests
3208 the status is 200
3210 the backends got 2 requests
3210 the status is 200
3211 the backends got 2 requests
3211 the status is 200
</deviation>

<deviation>
reason: it accepts connection-specific fields in an HTTP/2 request
3229 the backends got 2 requests
3229 the status is 200
3230 the backends got 2 requests
3230 the status is 200
3231 the backends got 2 requests
3231 the status is 200
3232 the backends got 2 requests
3232 the status is 200
3233 the backends got 2 requests
3233 the status is 200
3234 the backends got 2 requests
3234 the status is 200
3235 the backends got 2 requests
3235 the status is 200
</deviation>

<deviation>
reason: it refuses a host field beside an equal :authority
3256 no such request reached a backend, and the status is 400
3256 the backends got 0 whole requests for /3256/ok
3256 the status is 400
</deviation>

<deviation>
reason: it passes connection-specific fields between HTTP/1.1 and HTTP/2
3288 the response is malformed: it has the connection-specific field proxy-connection
</deviation>

<deviation>
reason: it mishandles 103 (Early Hints) when one side is HTTP/2
3300 the response is a 503 with other content
3300 the response is the proxy's own 503
3300 the status is 503
</deviation>

<deviation>
reason: it sometimes loses the content of a response with trailers, or answers 503 in its place
3302 the response body is ""
3302 the response is a 503 with other content
3302 the response is the proxy's own 503
3302 the status is 503
</deviation>

<deviation>
reason: it passes on a response that was cut short as a whole one
3303 the response is a complete 200
3307 the response is a complete 200
</deviation>

<deviation>
reason: it answers 503 when an interim response other than 100 comes first
4040 response 2 is the proxy's own 503
4040 the response is the proxy's own 503
4040 the status is 503
</deviation>

<deviation>
reason: it gives a response with an invalid Expires its default lifetime
4092 response 2 came from the cache
4093 response 2 came from the cache
4094 response 2 came from the cache
4095 response 2 came from the cache
4096 response 2 came from the cache
4097 response 2 came from the cache
</deviation>

<deviation>
reason: it compares Expires with its own clock when the response's Date is near that
4109 response 2 came from the cache
</deviation>

<deviation>
reason: it does not count the time that a response took to arrive as age
4133 the Age of response 2 is below 602
</deviation>

<deviation>
reason: it finds s-maxage inside a quoted string
4173 response 2 came from the cache
</deviation>

<deviation>
reason: it compares only the first line of a field that Vary names
4222 response 2 came from the cache
</deviation>

<deviation>
reason: it knows * in Vary only where that stands alone
4235 response 2 came from the cache
4236 response 2 came from the cache
4237 response 2 came from the cache
4238 response 2 came from the cache
4239 response 2 came from the cache
</deviation>

<deviation>
reason: it takes a 304 with another entity tag as a confirmation of what it stored
4285 response 3 came from the cache
</deviation>

<deviation>
reason: an unsafe request invalidates nothing
4325 response 4 came from the cache
4326 response 4 came from the cache
4327 response 4 came from the cache
4328 response 4 came from the cache
4329 response 4 came from the cache
4330 response 4 came from the cache
4335 response 5 came from the cache
4335 response 6 came from the cache
</deviation>

<deviation>
reason: stale-while-revalidate overrules must-revalidate
4355 response 2 came from the cache
</deviation>

<deviation>
reason: it cannot read chunk extensions
5007 a valid request is not forwarded: the status is 503
5008 a valid response is not passed on: the status is 503
5008 the response is cut short
</deviation>
