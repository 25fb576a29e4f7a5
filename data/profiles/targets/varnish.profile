format: 1
program: varnishd
package: varnish
override: VARNISHD
mode: reverse
can: balancing upgrade impatient
ports: TARGETPORT
ready: log Child starts

<command>
%PROGRAM -F -j none -n %DIR/state -T none -a 127.0.0.1:%TARGETPORT -f %DIR/proxy.vcl -s malloc,64m
    -p thread_pools=1 -p thread_pool_min=10 -p vsl_space=1m -p auto_restart=off -p idle_send_timeout=120 -p timeout_idle=120
    # The VCL is compiled at every start, and this makes that quick.
    -p "cc_command=exec cc -O0 -pthread -fpic -shared -Wl,-x -o %o %s"
%if IMPATIENT
    -p first_byte_timeout=0.3
%endif
</command>

<file name="proxy.vcl">
vcl 4.1;
import directors;
%for BACKEND in BACKENDS
backend backend%INDEX { .host = "%BACKEND"; }
%endfor
sub vcl_init {
    new backends = directors.round_robin();
%for BACKEND in BACKENDS
    backends.add_backend(backend%INDEX);
%endfor
}
sub vcl_recv {
    set req.backend_hint = backends.backend();
    if (req.http.upgrade ~ "(?i)websocket") {
        return (pipe);
    }
    call vcl_req_host;
    # The suite is about forwarding, so nothing is cached.
    return (pass);
}
sub vcl_pipe {
    set bereq.http.upgrade = req.http.upgrade;
    set bereq.http.connection = req.http.connection;
}
</file>
