"""An analysis as a scene, and the front end that draws it. Nothing here knows of Streamlit."""
