        db      "Change me, and build again."
