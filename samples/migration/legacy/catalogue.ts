export class Catalogue {
  titles: string[] = [];
}
