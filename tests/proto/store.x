/* The manual and the tests use the specification of this example. */
#include "../../xdr-core/examples/store/store.x"
