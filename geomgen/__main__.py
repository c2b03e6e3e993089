from geomgen.cli.app import main

main()
