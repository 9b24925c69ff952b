/* Uses the typedefs of another module. */

struct guest {
    word name;
    maybe *owner;
    octets octets;
    nodes nodes;
    host host;
};
