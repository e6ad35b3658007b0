const chains = null;
