// Package explore is the layer that runs processes. Package space prepares a problem
// and puts it beside an observer, and reduce shrinks its nets. On those, witness looks
// for differences, reply for answers in the game, and fit for the bounds of an export.
package explore
