# Caddy: an origin server with TLS, HTTP/2 and HTTP/3.
format: 1
program: caddy
package: caddy
override: CADDY
ports: CADDYPORT CADDYTLSPORT
ready: log serving initial configuration
reload: run %PROGRAM reload --force --config %DIR/Caddyfile --address unix/%DIR/admin
probe: BEFORE27 "^v?2\.[0-6]\." %PROGRAM version

<command>
%PROGRAM run --config %DIR/Caddyfile
</command>

<setenv>
XDG_CONFIG_HOME=%DIR
XDG_DATA_HOME=%DIR
</setenv>

<file name="Caddyfile">
{
	admin unix/%DIR/admin
	auto_https off
	ocsp_stapling off
}

(site) {
	bind %HOSTIP
	root * %SITEROOT
	file_server

	# Unless Caddy has read all of a request first, a quick response can make it drop the backend's connection.
	reverse_proxy /curltest/* %HOSTIP:%CURLTESTPORT {
%if BEFORE27
		buffer_requests
%else
		request_buffers 1GB
%endif
	}
}

http://:%CADDYPORT {
	import site
}

https://%DOMAIN1:%CADDYTLSPORT, https://localhost:%CADDYTLSPORT, https://%HOSTIP:%CADDYTLSPORT {
	import site
	tls %DOMAIN1PEM %DOMAIN1PEM
}

https://%DOMAIN2:%CADDYTLSPORT {
	import site
	tls %DOMAIN2PEM %DOMAIN2PEM
}

https://%EXPIREDDOMAIN:%CADDYTLSPORT {
	import site
	tls %EXPIREDDOMAINPEM %EXPIREDDOMAINPEM
}
</file>
