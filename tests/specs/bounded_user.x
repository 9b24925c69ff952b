struct both {
    result first;
    event second;
};
