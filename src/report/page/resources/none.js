const resourceView = null;
