format: 1
# A proxy to test:  runtests --target my-proxy.profile
mode: reverse
can: balancing

# As it stands, this is the proxy inside runtests. For your own, remove the next
# line, and take the # off the lines below it.
embedded: yarp

#program: my-proxy
#ports: TARGETPORT
#<command>
#%PROGRAM --config %DIR/proxy.conf
#</command>
#<file name="proxy.conf">
#listen 127.0.0.1:%TARGETPORT
#%for BACKEND in BACKENDS
#backend %BACKEND
#%endfor
#</file>
