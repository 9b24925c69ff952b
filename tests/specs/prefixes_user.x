#include "prefixes.x"

union reply switch (status code) { case NFS4ERR_NOENT: memo why; default: void; };
