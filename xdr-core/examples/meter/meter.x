typedef opaque sensor_id[16];

struct query {
    sensor_id sensor;
    string unit<8>;
};

struct reading {
    int samples<4>;
};

program METER {
    version METER_V1 {
        reading MEASURE(query) = 1;
    } = 1;
} = 0x20000098;
