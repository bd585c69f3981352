export const HARBOUR = 'sip:harbour@mc.example';

/** A group of three more units, two of which can be reached off-network. */
export const NEARBY = `
[[user]]
id = "sip:b1@mc.example"
name = "Boat 1"
simulate = "accept"
nearby = true

[[user]]
id = "sip:b2@mc.example"
name = "Boat 2"
simulate = "accept"
nearby = true

[[user]]
id = "sip:b3@mc.example"
name = "Boat 3"
simulate = "accept"

[[group]]
id = "${HARBOUR}"
name = "Harbour"
members = ["sip:desk@mc.example", "sip:b1@mc.example", "sip:b2@mc.example", "sip:b3@mc.example"]
`;
