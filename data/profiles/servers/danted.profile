# Dante: a SOCKS4 and SOCKS5 proxy that leads only to this machine.
format: 1
program: danted sockd
package: dante-server
override: DANTED
ports: DANTEDPORT
reload: signal HUP
reloaded: config reloaded

<command>
%PROGRAM -f %DIR/danted.conf -p %DIR/danted.pid
</command>

<setenv>
TMPDIR=%DIR
</setenv>

<file name="danted.conf">
logoutput: stderr
internal: %HOSTIP port = %DANTEDPORT
external: %HOSTIP
clientmethod: none
socksmethod: none

client pass {
  from: 127.0.0.0/8 to: 0.0.0.0/0
  log: error
}

socks pass {
  from: 127.0.0.0/8 to: 127.0.0.1/32
  command: connect
  log: error
}
</file>
