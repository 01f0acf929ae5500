"""Mode `xml`: the seeding of Zhechev and van Genabith (2010)."""
