from max7219_sim import standins

standins.install()  # before the driver imports spidev
