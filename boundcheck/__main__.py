from boundcheck.cli import main

main(prog_name="boundcheck")
