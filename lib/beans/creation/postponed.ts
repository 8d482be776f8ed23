/** Ends the trial of a bean that cannot be built yet. Nothing of it has been constructed, so it can be begun again. */
export class Postponed extends Error {}
