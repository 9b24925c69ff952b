/*
 * As much of NFS version 3 and MOUNT (RFC 1813) and of the port mapper (RFC 1833) as it takes to
 * copy a file. The bytes are those of the standards, but the names are shorter.
 */

typedef opaque handle<64>;

/* What a server says of a file. Copying needs only the size. */
struct attributes {
    unsigned int type_mode_links_uid_gid[5];
    unsigned hyper size;
    opaque rest[56];
};

/* A file's size and two times before a change, and its attributes after it. */
struct before { unsigned hyper size; unsigned int times[4]; };
struct change { before *old; attributes *new; };

struct place { handle directory; string name<>; };

struct found { handle file; attributes *of_file; attributes *of_directory; };
union lookup_result switch (unsigned int status) {
case 0: found ok;
default: attributes *of_directory;
};

/* The part of a file that READ and COMMIT name. */
struct range { handle file; unsigned hyper offset; unsigned int count; };

struct piece { attributes *of_file; unsigned int count; bool eof; opaque data<>; };
union read_result switch (unsigned int status) {
case 0: piece ok;
default: attributes *of_file;
};

enum stability { UNSTABLE = 0, DATA_SYNC = 1, FILE_SYNC = 2 };
struct write_arguments { range where; stability wanted; opaque data<>; };
struct written { change of_file; unsigned int count; stability reached; unsigned hyper verifier; };
union write_result switch (unsigned int status) {
case 0: written ok;
default: change of_file;
};

/* The standard has further ways to create a file and to set a time. */
enum create_mode { GUARDED = 1 };
enum set_time { DONT_CHANGE = 0 };
struct create_arguments {
    place where;
    create_mode how;
    unsigned int *mode;
    unsigned int *uid;
    unsigned int *gid;
    unsigned hyper *size;
    set_time accessed;
    set_time modified;
};
struct created { handle *file; attributes *of_file; change of_directory; };
union create_result switch (unsigned int status) {
case 0: created ok;
default: change of_directory;
};

struct committed { change of_file; unsigned hyper verifier; };
union commit_result switch (unsigned int status) {
case 0: committed ok;
default: change of_file;
};

program NFS_PROGRAM {
    version NFS_V3 {
        lookup_result LOOKUP(place) = 3;
        read_result READ(range) = 6;
        write_result WRITE(write_arguments) = 7;
        create_result CREATE(create_arguments) = 8;
        commit_result COMMIT(range) = 21;
    } = 3;
} = 100003;

typedef string export_path<1024>;
struct mounted { handle root; unsigned int flavors<>; };
union mount_result switch (unsigned int status) {
case 0: mounted ok;
default: void;
};

program MOUNT_PROGRAM {
    version MOUNT_V3 {
        mount_result MOUNT(export_path) = 1;
    } = 3;
} = 100005;

const TCP = 6;
struct mapping { unsigned int prog; unsigned int vers; unsigned int protocol; unsigned int port; };

program PORTMAP_PROGRAM {
    version PORTMAP_V2 {
        unsigned int GET_PORT(mapping) = 3;
    } = 2;
} = 100000;
