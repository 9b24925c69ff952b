typedef string name<8>;

program WHO {
    version WHO_V1 {
        unsigned int ASK(name) = 1;
    } = 1;
} = 77;
