"""Results to MLflow. No other package imports mlflow."""
