export class OrderPlaced {
  constructor(readonly total: number) {}
}
