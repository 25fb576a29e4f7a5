# OpenSSH, for sftp and scp, and as the sshd fixture.
format: 1
program: sshd
package: openssh-server
override: SSHD
ports: SSHPORT
ready: log Server listening on
reload: signal HUP
reloaded: Server listening on

# From 9.8 on, sshd turns away an address whose logins fail, as those of many tests do.
probe: PENALTIES "OpenSSH_(9\.[89]|[1-9][0-9])" %PROGRAM -V

<setup>
ssh-keygen -q -t %KEYTYPE -b %KEYSIZE -m PEM -N "" -C runtests -f %DIR/key
%if ROOT
# Started by root, sshd insists on this empty folder. Normally its service makes it.
mkdir -p -m 755 /run/sshd
%endif
</setup>

# -r serves a connection from a fork, without starting the program anew.
<command>
%PROGRAM -D -e -r -f %DIR/sshd_config
</command>

<file name="sshd_config">
ListenAddress %HOSTIP:%SSHPORT
HostKey %DIR/key
PidFile none
MaxStartups 1000
LoginGraceTime 0
%if PENALTIES
PerSourcePenalties no
%endif

AllowUsers "%USER"
AuthorizedKeysFile %DIR/key.pub
PermitRootLogin prohibit-password
PasswordAuthentication no
ChallengeResponseAuthentication no
StrictModes no

# libssh2 before 1.11 signs with SHA-1 only.
HostKeyAlgorithms +ssh-rsa
PubkeyAcceptedKeyTypes +ssh-rsa

# Keep the user's own start-up files, which may print, out of the transfers.
Subsystem sftp internal-sftp
PermitUserRC no
SetEnv HOME=%DIR
DisableForwarding yes
Compression no
</file>
