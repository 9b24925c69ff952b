/* Uses types of another module, whose traits may be written by hand. */

struct labelled { sample sample; };
struct scaled { real factor; };
