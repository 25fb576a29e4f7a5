# HTTP over TLS-SRP. gnutls-serv has no option for its address, so it alone listens on all of them.
format: 1
program: gnutls-serv
package: gnutls-bin
override: GNUTLSSERV
ports: HTTPTLSPORT
probe: SRP --srppasswd %PROGRAM --help
find: VERIFIERS %SRCDIR/certs/srp-verifier-db

<unavailable>
%if !SRP
gnutls-serv is built without SRP (Debian package gnutls-bin)
%endif
</unavailable>

# A suite without verifiers of its own gets the user "tester" with the password "secret".
<setup>
%if !VERIFIERS
srptool --create-conf groups
sh -c "echo secret | srptool --passwd users --passwd-conf groups --index 3 --username tester"
%endif
</setup>

<command>
%PROGRAM --http --port %HTTPTLSPORT --priority NORMAL:+SRP
%if VERIFIERS
--srppasswd %VERIFIERS --srppasswdconf %SRCDIR/certs/srp-verifier-conf
%else
--srppasswd users --srppasswdconf groups
%endif
</command>
