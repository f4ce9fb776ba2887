package verify

// Provers lets the tests run each search by itself.
var Provers = provers
