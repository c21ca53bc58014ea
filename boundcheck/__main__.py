from boundcheck.commands.cli import main

main(prog_name="boundcheck")
