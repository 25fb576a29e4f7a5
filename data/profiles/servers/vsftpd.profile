# vsftpd: anonymous FTP, with TLS for a client that asks for it.
format: 1
program: vsftpd
package: vsftpd
override: VSFTPD
ports: VSFTPDPORT
log: vsftpd.log
reload: signal HUP

<setup>
mkdir %DIR/empty
</setup>

# vsftpd reports a bad start on descriptor 0, which would be lost.
<command>
sh -c 'exec "$0" "$1" 0>&1' %PROGRAM %DIR/vsftpd.conf
</command>

<setenv>
OPENSSL_CONF=%DIR/openssl.conf
</setenv>

# A client that closes an upload with TLS 1.3 tickets unread resets the connection, and the file is cut short.
<file name="openssl.conf">
openssl_conf = main
[main]
ssl_conf = ssl
[ssl]
system_default = defaults
[defaults]
NumTickets = 0
</file>

<file name="vsftpd.conf">
listen=YES
background=NO
listen_address=%HOSTIP
listen_port=%VSFTPDPORT
max_clients=0
max_per_ip=0
xferlog_enable=YES
vsftpd_log_file=%DIR/vsftpd.log
%if ROOT
# vsftpd enters this user's home before it confines itself, and %NOBODY has none.
ftp_username=daemon
nopriv_user=%NOBODY
secure_chroot_dir=%DIR/empty
%else
run_as_launching_user=YES
%endif

# Containers seldom allow these.
isolate=NO
isolate_network=NO
seccomp_sandbox=NO

anonymous_enable=YES
anon_root=%SITEROOT
anon_umask=022
anon_world_readable_only=NO
write_enable=YES
anon_upload_enable=YES
anon_mkdir_write_enable=YES
anon_other_write_enable=YES
delay_failed_login=0

ssl_enable=YES
allow_anon_ssl=YES
require_ssl_reuse=NO
ssl_ciphers=HIGH
rsa_cert_file=%DOMAIN1PEM
</file>
