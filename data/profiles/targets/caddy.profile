format: 1
program: caddy
package: caddy
override: CADDY
version: \d+\.\d+\.\d+ %PROGRAM version
mode: reverse
can: balancing upgrade grpc tls impatient h2c h2 http2 http2-tls checking
together: tls impatient h2c h2 http2
ports: TARGETPORT
ready: log serving initial configuration
reload: run %PROGRAM reload --force --adapter caddyfile --config %DIR/Caddyfile
drain: signal TERM

<setenv>
XDG_CONFIG_HOME=%DIR
XDG_DATA_HOME=%DIR
</setenv>

<command>
%PROGRAM run --adapter caddyfile --config %DIR/Caddyfile
</command>

<file name="Caddyfile">
{
	admin unix/admin.sock
	auto_https off
%for SETUP in SETUPS
	servers 127.0.0.1:%TARGETPORT {
	%if HTTP2
		protocols h1 h2 h2c
	%else
		protocols h1
	%endif
	}
%endfor
%place global
}
%for SETUP in SETUPS
	%if TLS
https://:%TARGETPORT {
	tls %PEMFILE %PEMFILE
	%else
http://:%TARGETPORT {
	%endif
	bind 127.0.0.1
	%place server
	reverse_proxy %BACKENDS {
		lb_policy round_robin
		lb_retries 2
	%if CHECKING
		health_uri /health
		health_interval 100ms
	%endif
	%place route
		transport http {
	%if H2C
			versions h2c
	%endif
	%if H2TLS
			versions 2
		%if VERSION >= 2.8
			tls_trust_pool file %CAFILE
		%else
			tls_trusted_ca_certs %CAFILE
		%endif
	%endif
	%if IMPATIENT
			response_header_timeout 300ms
	%endif
		}
	}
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
reason: it forwards the fields that Connection names beside close
1166 response header X-Private is "this hop only"
</deviation>

<deviation>
reason: it forwards a trailer field that Connection names
1169 response trailer X-Private is "this hop only"
</deviation>

<deviation>
reason: it answers a client that half-closes with an empty 200
1331 the response body is ""
</deviation>

<deviation>
reason: it does not ignore an empty line before a request
1334 no such request reached a backend, and the status is 400
1334 the status is 400
</deviation>

<deviation>
reason: it sends interim responses to an HTTP/1.0 client
1359 the interim responses are 103
1360 the interim responses are 100
</deviation>

<deviation>
reason: it does not treat Transfer-Encoding in HTTP/1.0 as faulty framing
1363 the connection is carrying stray bytes
1364 the backend's connection stays open
1364 the client waited in vain for a whole response
</deviation>

<deviation>
reason: it takes an empty Content-Length for none
versions: < 2.11.2
1426 the backends got 1 request
1426 the status is 200
</deviation>

<deviation>
reason: it keeps the connection open after a request with both framing fields
1433 the connection is open
</deviation>

<deviation>
reason: it accepts a bare LF in a chunk extension
versions: < 2.11.2
1446 the backends got 1 whole request
1446 the status is 200
</deviation>

<deviation>
reason: it neither refuses nor replaces NUL in a field value
versions: < 2.11.2
1454 the response is malformed: a field value holds NUL
</deviation>

<deviation>
reason: it ends a response normally although the backend broke it off
versions: < 2.11.2
1469 the response is a complete 200
1470 the response is a complete 200
1471 the response is a complete 200
1498 the response is a complete 200
1499 the response is a complete 200
1500 the response is a complete 200
</deviation>

<deviation>
reason: it answers an empty 200 for a 101 that nobody asked for
1474 the status is 200
</deviation>

<deviation>
reason: it lets an HTTP/1.0 request upgrade
1547 the status is 101
</deviation>

<deviation>
reason: it discards the rest of an upload once the response has begun
1740 the request is cut short
1740 the response is cut short
1740 the response body is "begun,"
</deviation>

<deviation>
reason: it completes a chunked response that the backend cut short
1762 the response is a complete 200
1763 the response is a complete 200
1862 the response is a complete 200
</deviation>

<deviation>
reason: it loses a frame that a client sends right behind its handshake
1821 the tunnel's content at the backend is "second"
</deviation>

<deviation>
reason: it sends a request to the next backend without its content
1872 the backends got * unfinished request*
1873 the backends got * unfinished request*
1874 the backends got * unfinished request*
1875 the backends got * unfinished request*
</deviation>

<deviation>
reason: it does not treat a frame of a wrong size or padding as the error that it is
3060 the connection goes on
</deviation>

<deviation>
reason: it accepts a field block that breaks a rule of HPACK
3135 the backends got 2 requests
3135 the connection goes on
</deviation>

<deviation>
reason: it indexes a field that came as never indexed
3146 the backends got 1 such HEADERS frame
</deviation>

<deviation>
reason: it refuses a SETTINGS frame that has a setting twice
3167 there is no response
</deviation>

<deviation>
reason: it accepts a pseudo-field with an invalid value
3202 the backends got 2 requests
3202 the status is 200
3203 the backends got 2 requests
3203 the status is 200
3204 the backends got 2 requests
3204 the status is 200
3211 the backends got 2 requests
3211 the status is 200
</deviation>

<deviation>
reason: it accepts a pseudo-field with an invalid value
versions: < 2.11.2
3210 the backends got 2 requests
3210 the status is 200
</deviation>

<deviation>
reason: it does not reject an HTTP/2 request whose content-length is invalid or wrong
3238 the backends got 1 whole request for /bad
3238 the status is 200
3244 the backends got 1 whole request for /bad
3244 the status is 200
3245 the backends got 1 whole request for /bad
3245 the status is 200
3246 the backends got 1 whole request for /bad
3246 the status is 200
</deviation>

<deviation>
reason: it gives an HTTP/2 client no error for a 101 that nobody asked for
3301 the response is a complete 200
</deviation>

<deviation>
reason: it passes on a response that was cut short as a whole one
versions: < 2.11.2
3303 the response is a complete 200
3307 the response is a complete 200
3341 the response is a complete 200
3342 the response is a complete 200
3343 the response is a complete 200
3344 the response is a complete 200
3345 the response is a complete 200
</deviation>

<deviation>
reason: it holds back the status of a gRPC call until the client has finished
versions: > 2.6.2
3416 the client waited in vain for a whole response
3416 the response is cut short
</deviation>

<deviation>
reason: it forwards fields that Connection names
5000 response header X-Hop is "one"
</deviation>

<deviation>
reason: it acknowledges several SETTINGS frames with one
3081 the client got * such SETTINGS frame*
</deviation>

<deviation>
reason: it sometimes cuts a response short that begins before it has done with the request's content
1711 the response body is *
1711 the response is cut short
1741 the response is cut short
</deviation>

<deviation>
reason: it sometimes loses a request during a reload
1886 a request was lost: *
</deviation>
