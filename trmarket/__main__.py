from trmarket._cli import main

main()
