"""Monthly gravity fields as a layer of water: corrections, filters, fits and regions."""
