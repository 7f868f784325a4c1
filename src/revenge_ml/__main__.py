from revenge_ml.cli.main import main

if __name__ == "__main__":
    main(default_to_run=True)
