from nr_port.cli import main

raise SystemExit(main())
