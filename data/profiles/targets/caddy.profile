format: 1
program: caddy
package: caddy
override: CADDY
mode: reverse
can: balancing upgrade h2c h2 tls impatient
ports: TARGETPORT

<setenv>
XDG_CONFIG_HOME=%DIR
XDG_DATA_HOME=%DIR
</setenv>

<command>
%PROGRAM run --adapter caddyfile --config %DIR/Caddyfile
</command>

<file name="Caddyfile">
{
	admin off
	auto_https off
	servers {
		protocols h1
	}
}
%if TLS
https://:%TARGETPORT {
	tls %PEMFILE %PEMFILE
%else
http://:%TARGETPORT {
%endif
	bind 127.0.0.1
	reverse_proxy %BACKENDS {
		lb_policy round_robin
		lb_retries 2
		transport http {
%if H2C
			versions h2c
%endif
%if H2TLS
			versions 2
			tls_trusted_ca_certs %CAFILE
%endif
%if IMPATIENT
			response_header_timeout 300ms
%endif
		}
	}
}
</file>
