/* Calls the store example, on the port in the argument, through the stubs that rpcgen writes. */

#include <arpa/inet.h>
#include <assert.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "store.h"

static int port;

static CLIENT *connect_to(unsigned long program, unsigned long version) {
    struct sockaddr_in address = {.sin_family = AF_INET, .sin_port = htons(port)};
    address.sin_addr.s_addr = htonl(INADDR_LOOPBACK);
    int socket = RPC_ANYSOCK;
    CLIENT *client = clnttcp_create(&address, program, version, &socket, 0, 0);
    assert(client);
    return client;
}

/* Sends one number as the arguments of any procedure. */
static enum clnt_stat call(CLIENT *client, unsigned long procedure, unsigned number) {
    struct timeval timeout = {30, 0};
    return clnt_call(client, procedure, (xdrproc_t)xdr_u_int, (char *)&number, (xdrproc_t)xdr_void, NULL, timeout);
}

int main(int count, char **arguments) {
    assert(count == 2);
    port = atoi(arguments[1]);
    CLIENT *first = connect_to(STORE, STORE_V1), *second = connect_to(STORE, STORE_V2);
    second->cl_auth = authunix_create_default();

    value large = {MAX_VALUE, malloc(MAX_VALUE)};
    for (int at = 0; at < MAX_VALUE; at++) large.value_val[at] = at % 251;
    assert(ping_1(first) && *count_2(second) == 0);
    assert(*put_1("large", large, first) == STORE_OK && *count_2(second) == 1);
    assert(!get_1("absent", first)->found);

    assert(call(first, COUNT, 0) == RPC_PROCUNAVAIL);
    assert(call(first, GET, MAX_KEY + 1) == RPC_CANTDECODEARGS);
    assert(call(second, PUT, 0) == RPC_CANTDECODEARGS);
    assert(call(connect_to(STORE + 1, 1), PING, 0) == RPC_PROGUNAVAIL);

    CLIENT *third = connect_to(STORE, 3);
    struct rpc_err error;
    assert(call(third, PING, 0) == RPC_PROGVERSMISMATCH);
    clnt_geterr(third, &error);
    assert(error.re_vers.low == 1 && error.re_vers.high == 2);

    lookup *found = get_2("large", second);
    assert(found && found->found && found->lookup_u.data.value_len == MAX_VALUE);
    assert(memcmp(found->lookup_u.data.value_val, large.value_val, MAX_VALUE) == 0);
    puts("store: the C client got every answer that it expected");
    return 0;
}
