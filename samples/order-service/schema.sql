CREATE TABLE IF NOT EXISTS stock (
  sku text PRIMARY KEY,
  available integer NOT NULL CHECK (available >= 0)
);

CREATE TABLE IF NOT EXISTS orders (
  id integer GENERATED ALWAYS AS IDENTITY PRIMARY KEY,
  customer text NOT NULL,
  lines jsonb NOT NULL,
  cents integer NOT NULL,
  state text NOT NULL DEFAULT 'open',
  placed_at timestamptz NOT NULL DEFAULT now()
);
