Doub unrelated(NotDeclared &thing) { return thing.value; }
